import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);
const SEPARATOR = '='.repeat(80);

function definition(type: string): string {
  return readFileSync(resolve(`@foxglove/rosmsg-msgs-common/msgdefs/ros2humble/${type}.msg`), 'utf8');
}

/** A standard message's definition followed by all that it uses, as rosbag2 writes a `ros2msg` schema. */
export function ros2Schema(type: string): string {
  // The package's files hold every dependency but these two, which readers other than Foxglove's need spelled out.
  const text = definition(type);
  const builtins = ['Time', 'Duration']
    .filter((name) => text.includes(`builtin_interfaces/${name} `))
    .map((name) => `${SEPARATOR}\nMSG: builtin_interfaces/${name}\n${definition(`builtin_interfaces/msg/${name}`)}`);
  return [text, ...builtins].join('\n');
}
