import type { Tool, useTools } from './use-tools.ts';

const TOOLS: [Tool, string, string][] = [
  ['goto', 'Go to point', 'G'],
  ['keep-out', 'Keep-out zone', 'Z'],
  ['boundary', 'Boundary', 'B'],
  ['alpha', 'α zone', 'V'],
  ['pin', 'Pin artifact', 'X'],
];

type Props = { tools: ReturnType<typeof useTools> };

export function ToolBar({ tools }: Props) {
  return (
    <div class="button-group">
      {TOOLS.map(([tool, label, key]) => (
        <button
          type="button"
          key={tool}
          aria-pressed={tools.tool === tool}
          title={`Key: ${key}`}
          onClick={() => tools.choose(tool)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

const HINTS: Record<Tool, string> = {
  goto: 'Click where the robot should go.',
  pin: 'Click where the artifact is.',
  'keep-out': 'Click the corners of the area to stay out of.',
  boundary: 'Click the corners of the area to stay inside.',
  alpha: 'Click the corners of the area to value with',
};

/** In a team, `whom` says who will get the command. */
export function ToolHint({ tools, whom }: Props & { whom?: string }) {
  const { tool, typed, misshapen, corners } = tools;
  if (tool === null) return null;
  const field = (name: keyof typeof typed, text: string) => (
    <label class={`parameter ${name}`}>
      {text}
      <input
        maxLength={80}
        value={typed[name]}
        onInput={(event) => tools.setTyped({ ...typed, [name]: event.currentTarget.value })}
      />
    </label>
  );
  return (
    <div class={misshapen ? 'alert choices warning' : 'alert choices'}>
      {whom && <b>{whom}</b>}
      {misshapen ? 'The outline crosses itself or encloses nothing. Go round the area in order.' : HINTS[tool]}
      {tool === 'alpha' && field('alpha', 'its own α')}
      {tool === 'pin' && field('label', 'Label')}
      {tools.zoneKind && (
        <>
          <button type="button" disabled={corners.length === 0} onClick={tools.undo}>
            Undo corner
          </button>
          <button type="button" class="primary" disabled={corners.length < 3 || misshapen} onClick={tools.finish}>
            Add zone
          </button>
        </>
      )}
      <button type="button" onClick={() => tools.choose(null)}>
        Cancel
      </button>
    </div>
  );
}
