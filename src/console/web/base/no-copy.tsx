import type { RobotReport } from '../../base/protocol.ts';
import { CommandNotice } from '../panels/command-notice.tsx';
import { useCommands } from '../use-commands.ts';

/** Stands in for the page until a robot's copy has begun. The robot may be driving all the same. */
export function NoCopy({ robot }: { robot: RobotReport }) {
  const commands = useCommands();
  return (
    <div class="splash no-copy">
      <p>
        Nothing has been copied from {robot.name} yet. Calling {robot.address}…
      </p>
      <div class="row">
        <button type="button" onClick={() => commands.send({ name: 'pause' }, 'Pause')}>
          Pause
        </button>
        <button type="button" onClick={() => commands.send({ name: 'stop' }, 'Stop')}>
          Stop
        </button>
      </div>
      <CommandNotice commands={commands} />
    </div>
  );
}
