import { useContext } from 'preact/hooks';
import { NoCopy } from './base/no-copy.tsx';
import { ShownRobot } from './base/use-roster.ts';
import { LiveConsole } from './live-console.tsx';
import { TokenPrompt } from './panels/token-prompt.tsx';
import { ReplayConsole } from './replay/replay-console.tsx';
import { leaveFieldOnEscape, releaseClickedButton } from './use-keys.ts';
import { useView } from './use-view.ts';

addEventListener('click', releaseClickedButton);
addEventListener('keydown', leaveFieldOnEscape);

export function App() {
  const { view, connection } = useView();
  const robot = useContext(ShownRobot);
  if (connection.state === 'locked') return <TokenPrompt />;
  if (!view && robot?.copy.events === 0) return <NoCopy robot={robot} />;
  if (!view) {
    return (
      <p class="splash">{connection.state === 'lost' ? 'No connection to Sortie. Trying again…' : 'Connecting…'}</p>
    );
  }
  const Console = view.mode === 'live' ? LiveConsole : ReplayConsole;
  return <Console view={view} connection={connection} />;
}
