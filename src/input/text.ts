import { InputError } from './errors.ts';

/** A byte-order mark, or the zero byte that UTF-16 puts beside an ASCII first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

/** Decodes UTF-8 or UTF-16 and unifies line ends. Bytes of any other encoding become U+FFFD. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: not a text file in UTF-8 or UTF-16`);
  return text.replace(/\r\n?/g, '\n');
}

/** Makes a user's text safe for a terminal by spelling out its control characters, line ends apart. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A user's text in quotes, cut to a length that suits a message, and without what may be a URL's credentials. */
export function quoted(text: string): string {
  const shown = text
    .slice(0, 1000)
    .replace(/(\/\/|^(?=[^/]*:[^/]*@)).*@/s, '$1…@')
    .replace(/\?.*=.*/s, '?…');
  return JSON.stringify(shown.length > 80 ? `${shown.slice(0, 80)}…` : shown);
}
