/** The same words from several robots within this time are one event, such as a command to all. */
const TOGETHER_S = 2;

/** Several robots' lines in order of time, with those that are one event as one, which names all its robots. */
export function together<Line extends { timeS: number; text: string; robots: { name: string }[] }>(
  lines: readonly Line[],
): Line[] {
  const latest = new Map<string, Line>();
  const joined: Line[] = [];
  for (const line of lines.toSorted((a, b) => a.timeS - b.timeS)) {
    const same = latest.get(line.text);
    const isNew = (robot: { name: string }) => !same?.robots.some(({ name }) => name === robot.name);
    if (same && line.timeS - same.timeS <= TOGETHER_S && line.robots.every(isNew)) same.robots.push(...line.robots);
    else {
      const own = { ...line, robots: [...line.robots] };
      latest.set(line.text, own);
      joined.push(own);
    }
  }
  return joined;
}
