export type Rgb = readonly [number, number, number];

/** Hues from Okabe and Ito's colour-blind-safe set. Whatever they tell apart also differs in shape or in words. */
export const COLOURS = {
  trail: '#56b4e9',
  goal: '#e69f00',
  other: '#f29fcd',
  keepOut: '#f0703a',
  boundary: '#2fc49b',
  searched: '#f0e442',
  ink: '#eef2f6',
  faint: '#9aa7b5',
  rule: '#2b343f',
  ground: '#10141a',
};

/** Viridis, without the dark end that would vanish on the map. */
export const UTILITY_RAMP: Rgb[] = [
  [65, 68, 135],
  [42, 120, 142],
  [34, 168, 132],
  [122, 209, 81],
  [253, 231, 37],
];

/** The colour at `share` of the way along evenly spaced stops. */
export function alongRamp(stops: Rgb[], share: number): Rgb {
  const position = Math.min(1, Math.max(0, share)) * (stops.length - 1);
  const index = Math.min(stops.length - 2, Math.floor(position));
  const mix = (channel: number) =>
    Math.round(stops[index][channel] + (stops[index + 1][channel] - stops[index][channel]) * (position - index));
  return [mix(0), mix(1), mix(2)];
}

export const cssColour = (rgb: Rgb) => `rgb(${rgb.join(' ')})`;
