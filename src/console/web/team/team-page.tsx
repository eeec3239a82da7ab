import type { TeamView } from '../../team/protocol.ts';
import { contactOf, troublesOf } from '../../team/wording.ts';
import { SoundButton, type Tune } from '../panels/sound-button.tsx';
import { TokenPrompt } from '../panels/token-prompt.tsx';
import type { Connection } from '../use-polled.ts';
import { useTeamEvents } from './lists.tsx';
import { TeamReplay } from './team-replay.tsx';
import { TeamScreen } from './team-screen.tsx';
import { useTeam } from './use-team.ts';

type Call = [name: string, tune: Tune];

/** Going out of contact is routine underground, and makes no sound. */
function callsOf({ robots, artifacts }: TeamView, connection: Connection): Call[] {
  const all: Call[] = robots.flatMap((robot) => {
    // What the robot was last heard to suffer from cannot be mended, so it sounds only once.
    const repeats = !robot.status?.end && contactOf(robot)?.tone !== 'warning';
    const troubles = troublesOf(robot).map(
      ({ key, tone }): Call => [`${robot.name} ${key}`, tone === 'danger' && repeats ? 'grave' : 'call'],
    );
    return robot.status?.end ? [...troubles, [`${robot.name} end`, 'call']] : troubles;
  });
  if (connection.state === 'lost') all.push(['connection', 'grave']);
  if (artifacts.length > 0) all.push([`artifact ${artifacts.length}`, 'find']);
  return all.sort((a, b) => Number(b[1] === 'grave') - Number(a[1] === 'grave'));
}

function LiveTeam({ team, connection }: { team: TeamView; connection: Connection }) {
  const over = team.robots.every(({ status }) => status?.end);
  return (
    <TeamScreen
      {...{ team, connection }}
      trails={new Map(team.robots.map(({ name, history }) => [name, history?.trail ?? []]))}
      events={useTeamEvents(team)}
      footer={<SoundButton calls={callsOf(team, connection)} over={over} />}
    />
  );
}

export function TeamPage() {
  const { team, connection } = useTeam();
  if (connection.state === 'locked') return <TokenPrompt />;
  if (!team) {
    return (
      <p class="splash">{connection.state === 'lost' ? 'No connection to Sortie. Trying again…' : 'Connecting…'}</p>
    );
  }
  const Console = team.mode === 'live' ? LiveTeam : TeamReplay;
  return <Console team={team} connection={connection} />;
}
