import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { percent } from '../../../audit/end-words.ts';
import { clock } from '../../../audit/words.ts';
import { COLOURS } from '../palette.ts';
import { useSize } from '../use-size.ts';

const FONT = '11px system-ui, sans-serif';
const TIME_STEPS_S = [1, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400];
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export interface Mark {
  timeS: number;
  label: string;
}

export interface Curve {
  title: string;
  colour: string;
  values: number[];
}

interface Props {
  curves: Curve[];
  unit: string;
  timesS: number[];
  marks: Mark[];
  /** The moment shown, in a replay. */
  cursorS: number | null;
}

function drawMarks(plot: uPlot, marks: Mark[]): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.fillStyle = COLOURS.other;
  ctx.font = `${11 * uPlot.pxRatio}px system-ui, sans-serif`;
  ctx.textBaseline = 'bottom';
  ctx.textAlign = 'left';
  // A label that would run into the one before goes on the line below.
  const freeFromX = [0, 0, 0];
  for (const { timeS, label } of marks) {
    const x = Math.round(plot.valToPos(timeS, 'x', true));
    ctx.fillRect(x, bbox.top, uPlot.pxRatio, bbox.height);
    const { width } = ctx.measureText(label);
    const left = Math.min(x, bbox.left + bbox.width - width);
    const line = freeFromX.findIndex((freeX) => freeX <= left);
    if (line < 0) continue;
    ctx.fillText(label, line === 0 ? left : left + 3, bbox.top + 13 * line * uPlot.pxRatio);
    freeFromX[line] = left + width + 6;
  }
  ctx.restore();
}

export function Chart({ curves, unit, timesS, marks, cursorS }: Props) {
  const title = curves.map((curve) => curve.title).join(' and ');
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const shownMarks = useRef(marks);
  shownMarks.current = marks;
  const size = useSize(frame);

  useEffect(() => {
    if (!frame.current || size.width === 0) return;
    const axis = {
      stroke: COLOURS.faint,
      font: FONT,
      grid: { stroke: COLOURS.rule, width: 1 },
      ticks: { show: false },
    };
    const options: uPlot.Options = {
      ...size,
      padding: [14, 20, 0, 0],
      legend: { show: false },
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: false },
        bind: { mousemove: () => null, mouseleave: () => null },
      },
      scales: {
        x: { time: false, range: (_, __, max) => [0, Math.max(60, max ?? 0)] },
        y: { range: (_, __, max) => [0, unit === '%' ? 100 : Math.max(1, max ?? 0) * 1.05] },
      },
      axes: [
        { ...axis, size: 20, incrs: TIME_STEPS_S, values: (_, ticks) => ticks.map(clock) },
        { ...axis, size: 40, space: 20, values: (_, ticks) => ticks.map(compact.format) },
      ],
      series: [
        {},
        ...curves.map(({ colour }) => ({ stroke: colour, fill: `${colour}22`, width: 2, points: { show: false } })),
      ],
      hooks: { draw: [(self) => drawMarks(self, shownMarks.current)] },
    };
    const made = new uPlot(options, [[], ...curves.map(() => [])], frame.current);
    plot.current = made;
    return () => made.destroy();
  }, [size, unit, title]);

  useEffect(
    () => plot.current?.setData([timesS, ...curves.map(({ values }) => values)]),
    [size, unit, timesS, curves, marks],
  );
  useEffect(() => {
    const placed = requestAnimationFrame(() => {
      if (cursorS !== null) plot.current?.setCursor({ left: plot.current.valToPos(cursorS, 'x'), top: 0 });
    });
    return () => cancelAnimationFrame(placed);
  }, [size, timesS, cursorS]);

  const shown = cursorS === null ? timesS.length - 1 : timesS.findLastIndex((timeS) => timeS <= cursorS);
  const reading = (value: number | undefined) =>
    value === undefined ? '' : unit === '%' ? percent(value / 100) : `${compact.format(value)} ${unit}`;
  return (
    <section class="chart" aria-label={title}>
      <h2>
        {curves.map((curve) => (
          <span key={curve.title}>
            <i style={{ background: curve.colour }} /> {curve.title} <b>{reading(curve.values[shown])}</b>
          </span>
        ))}
      </h2>
      <div ref={frame} role="img" aria-label={`${title} over time${marks.map(({ label }) => `; ${label}`).join('')}`} />
    </section>
  );
}
