/** Prints a command's result: one JSON value with `--json`, else the text. */
export function printResult(options: { json?: boolean }, value: unknown, text: () => string): void {
  console.log(options.json ? JSON.stringify(value) : text());
}
