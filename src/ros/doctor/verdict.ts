const MAX_NAMES_SHOWN = 12;

/** `ok` is null when an earlier failure kept the check from being made. A check that passes with a `fix` is a warning. */
export interface Verdict {
  ok: boolean | null;
  detail: string;
  fix?: string;
}

export const passed = (detail: string): Verdict => ({ ok: true, detail });
export const warned = (detail: string, fix: string): Verdict => ({ ok: true, detail, fix });
export const failed = (detail: string, fix: string): Verdict => ({ ok: false, detail, fix });
export const skipped = (lack: string): Verdict => ({ ok: null, detail: `not checked, for want of ${lack}` });

export const listed = (names: string[]) => names.slice(0, MAX_NAMES_SHOWN).join(', ');
/** A sentence, as a check's detail. */
export const asDetail = (sentence: string) => sentence[0].toLowerCase() + sentence.slice(1, -1);
