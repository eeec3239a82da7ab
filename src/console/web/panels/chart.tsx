import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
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

interface Props {
  title: string;
  unit: string;
  colour: string;
  timesS: number[];
  values: number[];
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
  let freeFromX = 0;
  for (const { timeS, label } of marks) {
    const x = Math.round(plot.valToPos(timeS, 'x', true));
    ctx.fillRect(x, bbox.top, uPlot.pxRatio, bbox.height);
    const { width } = ctx.measureText(label);
    const left = Math.min(x, bbox.left + bbox.width - width);
    if (left < freeFromX) continue;
    ctx.fillText(label, left, bbox.top);
    freeFromX = left + width + 6;
  }
  ctx.restore();
}

export function Chart({ title, unit, colour, timesS, values, marks, cursorS }: Props) {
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
      padding: [14, 14, 0, 0],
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
      series: [{}, { stroke: colour, fill: `${colour}22`, width: 2, points: { show: false } }],
      hooks: { draw: [(self) => drawMarks(self, shownMarks.current)] },
    };
    const made = new uPlot(options, [[], []], frame.current);
    plot.current = made;
    return () => made.destroy();
  }, [size, unit, colour]);

  useEffect(() => plot.current?.setData([timesS, values]), [size, unit, timesS, values, marks]);
  useEffect(() => {
    const placed = requestAnimationFrame(() => {
      if (cursorS !== null) plot.current?.setCursor({ left: plot.current.valToPos(cursorS, 'x'), top: 0 });
    });
    return () => cancelAnimationFrame(placed);
  }, [size, timesS, cursorS]);

  const value = values[cursorS === null ? values.length - 1 : timesS.findLastIndex((timeS) => timeS <= cursorS)];
  return (
    <section class="chart" aria-label={title}>
      <h2>
        {title}{' '}
        <b>{value === undefined ? '' : unit === '%' ? `${value.toFixed(1)}%` : `${compact.format(value)} ${unit}`}</b>
      </h2>
      <div ref={frame} role="img" aria-label={`${title} over time${marks.map(({ label }) => `; ${label}`).join('')}`} />
    </section>
  );
}
