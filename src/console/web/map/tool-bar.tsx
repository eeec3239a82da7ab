import type { Tool, useTools } from './use-tools.ts';

const TOOLS: [Tool, string, string][] = [
  ['goto', 'Go to point', 'G'],
  ['keep-out', 'Keep-out zone', 'Z'],
  ['boundary', 'Boundary', 'B'],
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

export function ToolHint({ tools }: Props) {
  if (tools.tool === null) return null;
  const area = tools.tool === 'boundary' ? 'to stay inside' : 'to stay out of';
  return (
    <div class={tools.misshapen ? 'alert warning' : 'alert'}>
      {tools.tool === 'goto' ? (
        'Click where the robot should go. It sets off at once.'
      ) : (
        <>
          {tools.misshapen
            ? 'The outline crosses itself or encloses nothing. Go round the area in order.'
            : `Click the corners of the area ${area}.`}
          <button type="button" disabled={tools.corners.length === 0} onClick={tools.undo}>
            Undo corner
          </button>
          <button
            type="button"
            class="primary"
            disabled={tools.corners.length < 3 || tools.misshapen}
            onClick={tools.finish}
          >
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
