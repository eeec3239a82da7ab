import type { Command } from 'commander';
import { printable } from '../input/text.ts';
import { type Check, checksOf } from '../ros/doctor/checks.ts';
import { examine } from '../ros/doctor/examine.ts';
import { Bridge } from '../ros/link/bridge.ts';
import { readMissionFile } from '../settings/mission-file.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { loadWorld } from '../sim/world.ts';
import { collect } from './options.ts';
import { printResult, printWarning } from './output.ts';

export function register(program: Command): void {
  program
    .command('doctor')
    .description(
      'Check the link, map, frames, clock, navigator, footprint, zones and battery, without moving the robot.',
    )
    .argument('<mission>', 'a mission file')
    .option('--set <key=value>', 'override a mission key; repeatable', collect)
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  sortie doctor missions/ros2.yaml --set ros.url=ws://robot.local:9090')
    .action(async (path: string, options: { set?: string[]; json?: boolean }) => {
      const checks = await check(readMissionFile(path, options.set, printWarning));
      const ok = checks.every((check) => check.ok !== false);
      const ready = checks.some(({ fix }) => fix) ? 'Ready, but read the warnings.' : 'Ready.';
      printResult(options, { ok, checks }, () =>
        printable([...checks.map(describe), '', ok ? ready : 'Not ready.'].join('\n')),
      );
      if (!ok) process.exitCode = 1;
    });
}

async function check(settings: MissionSettings): Promise<Check[]> {
  if (!settings.ros) {
    const { grid } = loadWorld(settings);
    const detail = `the built-in simulator needs no link; its world of ${grid.width} × ${grid.height} cells loads`;
    return [{ name: 'simulator', ok: true, detail }];
  }
  const bridge = new Bridge(settings.ros);
  return checksOf(bridge, await examine(bridge, settings.goals.poseTimeout), settings);
}

function describe({ name, ok, detail, fix }: Check): string {
  const mark = { true: fix ? 'warn' : 'ok', false: 'FAIL', null: '-' }[`${ok}`];
  const label = `${mark.padEnd(5)}${name.padEnd(10)}`;
  return label + detail + (fix ? `\n${' '.repeat(label.length)}${fix}` : '');
}
