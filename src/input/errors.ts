/** Bad input or usage. The message is for the user: it names the file, the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
