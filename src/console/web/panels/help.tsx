import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { useKeys } from '../use-keys.ts';

const ALWAYS = [
  ['[  ]', 'Try a lower or higher α'],
  ['E', 'Perceived entropy on or off'],
  ['U', 'Shade unsearched floor, or not'],
  ['F', 'Follow the robot'],
  ['+  −  0', 'Zoom in, zoom out, fit'],
  ['Esc', 'Drop the tool or the α being tried'],
];

const TEAM = [
  ['U', 'Shade unsearched floor, or not'],
  ['1  …  8', 'Choose a robot'],
  ['A', 'Choose all again'],
  ['O', "Open the chosen robot's own page"],
  ['F', 'Follow the chosen robot'],
  ['+  −  0', 'Zoom in, zoom out, fit'],
];

const KEYS = {
  'team live': [
    ['Shift+S', 'STOP ALL, whichever is chosen'],
    ['P  R', 'Pause, resume the chosen'],
    ['Shift+H', 'Send the chosen home'],
    ['G', 'Send one robot to a point'],
    ['Z  B  V', 'Draw a keep-out zone, a boundary, an α zone'],
    ['X', 'Pin an artifact'],
    ['N', 'Write a note'],
    ['M', 'Mute the alerts, or unmute'],
    ...TEAM,
  ],
  'team replay': [['Space', 'Play or pause'], ['←  →', 'Previous or next event'], ['Home  End', 'Start, end'], ...TEAM],
  live: [
    ['Shift+S', 'Stop: halt the robot and end the mission'],
    ['P  R', 'Pause, resume'],
    ['Shift+H', 'Return home'],
    ['K', 'Skip this goal'],
    ['Y', 'Approve the goal'],
    ['G', 'Go to a point'],
    ['Z  B  V', 'Draw a keep-out zone, a boundary, an α zone'],
    ['X', 'Pin an artifact'],
    ['Enter  Backspace', 'Add the zone, undo a corner'],
    ['N', 'Write a note'],
    ['M', 'Mute the alerts, or unmute'],
    ['Shift+A', 'Apply the α being tried'],
    ...ALWAYS,
  ],
  replay: [['Space', 'Play or pause'], ['←  →', 'Previous or next decision'], ['Home  End', 'Start, end'], ...ALWAYS],
};

/** Not modal: Stop stays within reach while it is open. */
export function Help({ mode, children }: { mode: keyof typeof KEYS; children: ComponentChildren }) {
  const [open, setOpen] = useState(false);
  useKeys({ '?': () => setOpen(!open), Escape: () => setOpen(false) });
  return (
    <div class="help">
      {open && (
        <dl aria-label="Keyboard shortcuts">
          {KEYS[mode].map(([keys, meaning]) => (
            <div key={keys}>
              <dt>
                {keys.split('  ').map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      )}
      {children}
      <button type="button" class="link keys" aria-expanded={open} onClick={() => setOpen(!open)}>
        <kbd>?</kbd> Keyboard shortcuts
      </button>
    </div>
  );
}
