import type { Command } from 'commander';
import { callConsole } from '../console/client.ts';
import type { StatusReport } from '../console/protocol.ts';
import { artifactsText } from '../console/status-text.ts';
import { printable } from '../input/text.ts';
import { parseCorner } from './ctl-points.ts';
import { type CtlOptions, send } from './ctl-send.ts';
import { parseCount } from './options.ts';
import { printResult } from './output.ts';

export function registerArtifactVerbs(ctl: Command): void {
  const options = () => ctl.opts<CtlOptions>();
  const ofArtifact = (name: string, description: string) =>
    ctl.command(name).description(description).argument('<artifact>', 'its number', parseCount);

  ctl
    .command('artifacts')
    .description('list what has been found')
    .action(async () => {
      const { artifacts } = await callConsole<StatusReport>(options(), 'status');
      printResult(options(), artifacts, () => printable(artifactsText(artifacts)));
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
    ofArtifact(name, description).action((artifact: number) => send(options(), { name, artifact }));
  }
  ofArtifact('rename', "change an artifact's label")
    .argument('<label...>')
    .action((artifact: number, words: string[]) =>
      send(options(), { name: 'rename', artifact, label: words.join(' ') }),
    );
}
