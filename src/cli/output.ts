import { printable } from '../input/text.ts';

/** Prints a command's result: one JSON value with `--json`, else the text. */
export function printResult(options: { json?: boolean }, value: unknown, text: () => string): void {
  console.log(options.json ? JSON.stringify(value) : text());
}

export function printWarning(warning: string): void {
  console.error(`sortie: warning: ${printable(warning)}`);
}
