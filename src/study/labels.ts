/** Entries that would share a name are numbered. */
export function distinctNames(names: string[]): string[] {
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${i + 1}`));
}
