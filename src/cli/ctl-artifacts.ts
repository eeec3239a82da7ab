import type { Command } from 'commander';
import { artifactsText } from '../console/status-text.ts';
import { teamArtifactsText } from '../console/team/team-text.ts';
import { printable } from '../input/text.ts';
import { parseCorner } from './ctl-points.ts';
import { type CtlOptions, send } from './ctl-send.ts';
import { orderTeam, printTeamReceipt, statusOrTeam } from './ctl-team.ts';
import { parseCount } from './options.ts';
import { printResult } from './output.ts';

/** A number on one robot's list, or a name such as red:3 on a team's. */
const parseArtifact = (text: string) => (/^.+:\d+$/.test(text) ? text : parseCount(text));

export function registerArtifactVerbs(ctl: Command): void {
  const options = () => ctl.opts<CtlOptions>();
  const ofArtifact = (name: string, description: string) =>
    ctl
      .command(name)
      .description(description)
      .argument('<artifact>', 'its number, or in a team its name, such as red:3', parseArtifact);
  async function review(command: Parameters<typeof send>[1] & { artifact: number | string }) {
    if (typeof command.artifact === 'number') await send(options(), command);
    else printTeamReceipt(options(), await orderTeam(options(), command));
  }

  ctl
    .command('artifacts')
    .description('list what has been found')
    .action(async () => {
      const status = await statusOrTeam(options());
      const text = 'robots' in status ? teamArtifactsText(status.artifacts) : artifactsText(status.artifacts);
      printResult(options(), status.artifacts, () => printable(text));
    });
  ctl
    .command('pin')
    .description('mark an artifact on the map')
    .allowUnknownOption()
    .argument('<x,y>', 'metres in the map frame', parseCorner)
    .argument('[label...]')
    .action(([x, y]: [number, number], words: string[]) =>
      send(options(), { name: 'pin', x, y, label: words.join(' ') || undefined }),
    );
  for (const [name, description] of [
    ['confirm', 'say that an artifact is real'],
    ['reject', 'say that an artifact is a false alarm'],
    ['look', 'drive up to an artifact for a closer look'],
  ] as const) {
    ofArtifact(name, description).action((artifact: number | string) => review({ name, artifact }));
  }
  ofArtifact('rename', "change an artifact's label")
    .argument('<label...>')
    .action((artifact: number | string, words: string[]) =>
      review({ name: 'rename', artifact, label: words.join(' ') }),
    );
}
