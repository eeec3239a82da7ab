import { rounded } from '../../grid/geometry.ts';
import type { Bridge } from '../link/bridge.ts';
import { POSE_TYPES, TF_MESSAGE } from '../link/messages.ts';
import { STOP_ONE } from '../senses/rivals.ts';
import type { Findings } from './examine.ts';
import { silentTopic } from './silent-topic.ts';
import { asDetail, failed, listed, passed, skipped, type Verdict, warned } from './verdict.ts';

/** Once or twice may be a node's restart, or a simulator's. */
const REPEATEDLY = 3;

export function frames(bridge: Bridge, found: Findings): Verdict {
  const { pose, senses, dialect = 'ros1' } = found;
  const { poseSource } = bridge.settings;
  const topic = poseSource === 'tf' ? bridge.names.tf(dialect) : bridge.names.pose;
  if (pose) {
    const place = `${rounded(pose.x, 2)}, ${rounded(pose.y, 2)}`;
    return rivalry(found) ?? passed(`${topic} puts the robot at ${place} in frame "${senses.maps.frame}"`);
  }
  if (senses.clock.kind$.value === 'sim' && !found.simTimeRan) return skipped('a running clock');
  const { problem, tree } = senses.locator;
  if (problem) {
    const known = `Frames heard: ${listed(tree.frames()) || 'none'}.`;
    const unjoined =
      `Set ros.baseFrame or ros.mapFrame, or start the node that joins them. If it publishes on ${bridge.names.tfStatic(dialect)}, ` +
      "close the bridge's other clients: a second one can miss static transforms.";
    const fix = problem.startsWith('no transforms join')
      ? unjoined
      : 'Check that SLAM and odometry run, and on one clock.';
    return failed(problem, `${fix} ${known}`);
  }
  return poseSource === 'tf'
    ? silentTopic(found, topic, TF_MESSAGE.name, "Start the robot's odometry and SLAM, or set ros.tfTopic.")
    : silentTopic(
        found,
        topic,
        POSE_TYPES[poseSource].name,
        'Set ros.poseTopic and ros.poseSource to match the robot.',
      );
}

/** Two publishers agree while the robot stands where it started, so fainter signs count here than in a mission. */
function rivalry({ senses: { locator, clock } }: Findings): Verdict | undefined {
  const pinned = locator.path.children.find((child) => locator.tree.pinned.has(child));
  if (pinned) return failed(`the transform to "${pinned}" is published both as static and as moving`, STOP_ONE);
  const watches = [...locator.watches.values()];
  for (const watch of watches) {
    const complaint = watch.complaintAt(clock.elapsedS);
    const { exactReturns, earlierStamp } = watch.counts;
    if (complaint) return failed(asDetail(complaint.cause), complaint.advice);
    if (Math.max(exactReturns, earlierStamp) < REPEATEDLY) continue;
    const sign = exactReturns >= REPEATEDLY ? 'keeps snapping back to one value' : 'has stamps that keep going back';
    return failed(asDetail(`${watch.name} ${sign}, so two nodes seem to publish it.`), STOP_ONE);
  }
  // SLAM rightly repeats its correction between scans, so only the robot's own motion is judged by this.
  const own = locator.watches.get(locator.path.driver ?? '');
  if (!own || own.counts.sameStamp < Math.max(REPEATEDLY, own.counts.messages / 3)) return undefined;
  return warned(
    asDetail(`${own.name} comes more than once under each stamp, as it does from two nodes.`),
    'See that only one node publishes it. Drive the robot a metre and ask again, to be sure.',
  );
}
