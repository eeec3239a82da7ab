import { Random } from '../../../src/grid/random.ts';
import { FAULTS } from '../../../src/sim/bridge/quirks.ts';
import { box } from '../../support/box.ts';

export const DURATION_S = 150;
/** Faults and commands fall in this much of a mission, which is about as long as one without any takes. */
export const WINDOW_S = 12;
export const RESTART_S = 2;
export const ROBOT = { radius: 0.2, speed: 2 };

/** After these the whole floor need not get mapped. */
const CUTS_SHORT = ['stop', 'home', 'add-zone', 'time-limit', 'skip'];

function operatorsWhim(random: Random) {
  const [x, y] = [random.between(0.5, 8.5), random.between(0.5, 3.5)];
  const room = 3 * random.below(3);
  const whims = [
    { name: 'note', text: 'hello' },
    { name: 'entropy', entropy: { family: 'behavioral', alpha: 0.5 } },
    { name: 'pause' },
    { name: 'resume' },
    { name: 'home' },
    { name: 'skip' },
    { name: 'goto', x, y },
    { name: 'add-zone', kind: 'keep-out', polygon: box(x - 0.6, y - 0.6, x + 0.6, y + 0.6) },
    { name: 'add-zone', kind: 'keep-out', polygon: box(x - 0.2, -1, x + 0.2, 5) },
    { name: 'add-zone', kind: 'boundary', polygon: box(room, 0, room + 3, 4) },
    { name: 'remove-zone', id: 'zone-1' },
    { name: 'time-limit', durationS: random.between(1, 60) },
  ];
  return whims[random.below(whims.length)];
}

/** All that a seed chooses: the stack, its faults, and what the operator does. */
export function scenarioOf(seed: number) {
  const random = new Random(seed);
  const pick = (options) => options[random.below(options.length)];
  const chance = (share) => random.next() < share;
  // The first door shuts behind the robot, so that the way home has to be planned. Its other troubles come after that.
  const shutIn = chance(0.05);
  const blockages = shutIn ? [{ polygon: box(2.9, 0, 3.3, 4), from: 8, until: 45 }] : [];
  const moment = () => random.between(0, WINDOW_S) + (shutIn ? 8 : 0);
  const faults = Array.from({ length: 2 + random.below(5) }, () => ({
    kind: pick([...Object.keys(FAULTS), 'drop', 'freeze']),
    atS: moment(),
    durationS: pick([0.1, 1, 4, 7]),
  }));
  if (chance(0.03)) faults.push({ kind: pick(['drop', 'freeze']), atS: moment(), durationS: 1e6 });
  if (chance(0.06)) faults.push({ kind: pick(['stop-mapper', 'second-odom']), atS: moment(), durationS: 1e6 });
  // The link goes, and comes back without poses.
  const blindAtS = chance(0.1) ? moment() : null;
  if (blindAtS !== null) faults.push({ kind: 'drop', atS: blindAtS, durationS: 0.1 });
  const battery = chance(0.05) ? { life: random.between(20, 200) } : undefined;
  const quirks = {
    bridge: pick(['2.1', 'new']),
    wallTime: chance(0.3),
    startupDelay: shutIn ? 0 : pick([0, 0, 0, 3]),
    goalTolerance: pick([0.25, 0.5]),
    nanCovariance: chance(0.1),
    ...(chance(0.02) && { rollingMap: 4 }),
  };
  const commands = [
    ...Array.from({ length: shutIn ? 0 : 1 + random.below(3) }, () => ({
      atS: moment(),
      command: operatorsWhim(random),
    })),
    ...(chance(0.1) ? [{ atS: moment(), command: { name: 'stop' } }] : []),
  ];
  const fencesAnswers = shutIn || chance(0.1);
  return {
    rig: {
      seed,
      dialect: pick(['ros1', 'ros2']),
      quirks,
      faults,
      sim: { turnRate: 8, acceleration: 6, mapPeriod: 1.5, mapper: 'trinary', blockages, battery },
      robot: ROBOT,
      latencyMs: pick([5, 50, 250]),
    },
    commands,
    supervised: chance(0.5),
    returnHome: shutIn || chance(0.6),
    shutIn,
    blindAtS,
    plannerDelayMs: fencesAnswers ? 300 : pick([0, 0, 300, 1500]),
    /** A keep-out zone lands on a winner while the planner's answer is on its way. */
    fencesAnswers,
    crashAtS: chance(0.2) ? moment() : null,
    mayBeCutShort:
      fencesAnswers ||
      battery ||
      'rollingMap' in quirks ||
      commands.some(({ command }) => CUTS_SHORT.includes(command.name)),
  };
}
