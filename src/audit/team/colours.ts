// Each robot's colour, for the page and the report. Nothing here may need Node.

export interface Colour {
  onDark: string;
  onLight: string;
}

/** The first eight are handed out in this order. Wherever a colour stands, the robot's name does too. */
const COLOURS = new Map(
  [
    ['red', '#ff6b6b', '#d62728'],
    ['blue', '#5b9dff', '#1f62d0'],
    ['green', '#4cd964', '#1d9a3c'],
    ['yellow', '#f5e642', '#b8a000'],
    ['purple', '#b98aff', '#7d3fd0'],
    ['orange', '#ffa033', '#f07c00'],
    ['cyan', '#45e3e8', '#00a5b5'],
    ['pink', '#ff9ad5', '#e658ad'],
    ['white', '#ffffff', '#6b7480'],
    ['grey', '#aab2bc', '#8c8c8c'],
    ['gray', '#aab2bc', '#8c8c8c'],
    ['black', '#87909c', '#000000'],
    ['brown', '#c4926a', '#8c564b'],
    ['amber', '#ffc247', '#cf8a00'],
    ['gold', '#e8c547', '#a8820a'],
    ['lime', '#bdf24a', '#76a800'],
    ['teal', '#35c0ad', '#0b7f73'],
    ['violet', '#d39bff', '#9b4fd8'],
    ['magenta', '#ff66f0', '#c400b5'],
  ].map(([name, onDark, onLight]): [string, Colour] => [name, { onDark, onLight }]),
);

/** A robot named for a colour gets it. The order of the names makes no difference, so a replay looks as the run did. */
export function coloursOf(names: readonly string[]): Map<string, Colour> {
  const free = new Map(COLOURS);
  const given = new Map<string, Colour>();
  const give = (name: string, word: string) => {
    const colour = free.get(word);
    if (colour && !given.has(name) && free.delete(word)) given.set(name, colour);
  };
  const sorted = names.toSorted();
  for (const name of sorted) for (const word of name.toLowerCase().split(/[^a-z]+/)) give(name, word);
  for (const name of sorted) {
    if (free.size === 0) for (const entry of COLOURS) free.set(...entry);
    give(name, [...free.keys()][0]);
  }
  return given;
}
