import { place } from '../../../audit/words.ts';
import type { Point } from '../../../grid/geometry.ts';
import { alongRamp, COLOURS, cssColour, type Rgb, UTILITY_RAMP } from '../palette.ts';
import { ENTROPY_RAMP, FREE, UNSEARCHED, WALL } from './cell-colours.ts';

const LONGEST_SCALE_PX = 110;

export function Key({ label, fill, shape = '' }: { label: string; fill: string; shape?: string }) {
  return (
    <span>
      <i class={shape} style={{ background: fill }} />
      {label}
    </span>
  );
}

export const UnsearchedKey = () => <Key label="Unsearched" fill={cssColour(alongRamp([FREE, UNSEARCHED], 0.43))} />;

const gradient = (stops: Rgb[]) => `linear-gradient(90deg, ${stops.map(cssColour).join()})`;

/** The longest of 1, 2 or 5 times a power of ten that fits. */
function scaleLengthM(pxPerM: number): number {
  const longestM = LONGEST_SCALE_PX / pxPerM;
  const decade = 10 ** Math.floor(Math.log10(longestM));
  return decade * ([5, 2].find((step) => step * decade <= longestM) ?? 1);
}

export function Scale({ pxPerM, hover }: { pxPerM: number; hover: Point | null }) {
  const lengthM = scaleLengthM(pxPerM);
  return (
    <>
      <span class="pointer">{hover && place(hover)}</span>
      <span>
        <i class="scale" style={{ width: `${lengthM * pxPerM}px` }} />
        {Number(lengthM.toPrecision(1))} m
      </span>
    </>
  );
}

export function Legend({
  pxPerM,
  perceived,
  unsearched,
  hover,
}: {
  pxPerM: number;
  perceived: string | null;
  unsearched: boolean;
  hover: Point | null;
}) {
  return (
    <div class="legend">
      {perceived ? (
        <Key label={`Certain to uncertain, ${perceived}`} fill={gradient(ENTROPY_RAMP)} shape="ramp" />
      ) : (
        <Key label="Free" fill={cssColour(FREE)} />
      )}
      {unsearched && <UnsearchedKey />}
      <Key label="Wall" fill={cssColour(WALL)} />
      <Key label="Trail" fill={COLOURS.trail} shape="line" />
      <Key label="Path" fill={COLOURS.goal} shape="line" />
      <Key label="Utility, low to high" fill={gradient(UTILITY_RAMP)} shape="ramp" />
      <Scale pxPerM={pxPerM} hover={hover} />
    </div>
  );
}
