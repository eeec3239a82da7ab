import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planarPose } from '../../src/ros/link/transform.ts';
import { TfTree } from '../../src/ros/senses/tf-tree.ts';
import { Rig } from './support/rig.ts';

const about = (axis, angle) => ({ x: 0, y: 0, z: 0, [axis]: Math.sin(angle / 2), w: Math.cos(angle / 2) });

function edge(parent, child, [x, y, z], rotation = about('z', 0), seconds = 1) {
  const header = { frame_id: parent, stamp: { seconds, dialect: 'ros1' } };
  return { header, child_frame_id: child, transform: { translation: { x, y, z }, rotation } };
}

/** The rotation matrix about one axis, written out, as an independent check on the quaternions. */
function rotate(axis, angle, [x, y, z]) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return {
    x: [x, c * y - s * z, s * y + c * z],
    y: [c * x + s * z, y, c * z - s * x],
    z: [c * x - s * y, s * x + c * y, z],
  }[axis];
}

test('any chain of 3D transforms agrees with rotation matrices', () => {
  const number = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
  const link = fc.record({
    axis: fc.constantFrom('x', 'y', 'z'),
    angle: number,
    offset: fc.tuple(number, number, number),
  });
  fc.assert(
    fc.property(fc.array(link, { minLength: 1, maxLength: 6 }), (links) => {
      const tree = new TfTree();
      for (const [i, { axis, angle, offset }] of links.entries())
        tree.set(edge(`f${i}`, `f${i + 1}`, offset, about(axis, angle)), 0);
      const expected = links.reduceRight(
        (point, { axis, angle, offset }) => rotate(axis, angle, point).map((value, i) => value + offset[i]),
        [0, 0, 0],
      );
      const { x, y, z } = tree.lookup('f0', `f${links.length}`, 0).transform.translation;
      expect([x, y, z]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
    }),
    { seed: 1 },
  );
});

test('the map need not be the root, and an upside-down frame flips the heading', () => {
  const tree = new TfTree();
  tree.set(edge('earth', 'map', [10, 0, 0], about('z', Math.PI / 2)), null);
  tree.set(edge('earth', 'ned', [10, 0, 0], about('x', Math.PI)), null);
  tree.set(edge('ned', 'base', [1, 2, 0], about('z', 0.5)), 0);
  expect(planarPose(tree.lookup('map', 'base', 0).transform)).toEqual({
    x: expect.closeTo(-2),
    y: expect.closeTo(-1),
    yaw: expect.closeTo(-0.5 - Math.PI / 2),
  });
});

test('a gap, a stale link and a loop each give a problem, not a pose', () => {
  const tree = new TfTree();
  tree.set(edge('odom', 'base', [0, 0, 0]), 10);
  expect(tree.lookup('map', 'base', 0).problem).toBe('no transforms join "map" and "base": "base" reaches only "odom"');
  tree.set(edge('map', 'odom', [0, 0, 0]), 2);
  expect(tree.lookup('map', 'base', 5).problem).toBe('the transform from "map" to "odom" is stale');
  tree.set(edge('base', 'odom', [0, 0, 0], undefined, 2), 10);
  expect(tree.lookup('map', 'base', 0).problem).toMatch(/no transforms join/);
});

test('no pose comes from a repeated stamp, a stamp behind the clock, or SLAM alone', async () => {
  const rig = new Rig();
  const { poses } = rig.watch({ tfTopic: '/own_tf', baseFrame: '/base' });
  await rig.time.run(10);
  const say = async (parent, child, secs) => {
    const { transform } = edge(parent, child, [1, 0, 0]);
    const header = { frame_id: parent, stamp: { secs, nsecs: 0 } };
    rig.bridge.graph.publish('/own_tf', { transforms: [{ header, child_frame_id: child, transform }] });
    await rig.time.run(0.02);
    return poses.length;
  };
  await rig.time.run(0.2);
  await say('/map', 'odom', 9);
  expect(await say('odom', 'base', 9)).toBe(1);
  expect(await say('odom', 'base', 9)).toBe(1);
  expect(await say('odom', 'base', 2)).toBe(1);
  expect(await say('map', 'odom', 10)).toBe(1);
  expect(await say('odom', 'base', 10)).toBe(2);
  expect(poses[1]).toEqual({ x: 2, y: 0, yaw: 0 });
});
