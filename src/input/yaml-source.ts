import {
  CST,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  parseDocument,
  visit,
} from 'yaml';
import { withoutCommas } from './commas.ts';
import { InputError, messageOf } from './errors.ts';
import { quoted } from './text.ts';

export const MAX_YAML_DEPTH = 32;
export const MAX_YAML_ALIASES = 1000;
const MAX_YAML_TOKENS = 200_000;

const SYNTAX_ADVICE: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'a second YAML document starts here',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon',
  BLOCK_AS_IMPLICIT_KEY: 'a key inside a value; check the indentation here, and quote a value that holds ": "',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; put a Windows path in single quotes',
  NON_STRING_KEY: 'a key must be plain text',
};

export type KeyPath = readonly PropertyKey[];

/** Parsed YAML that remembers where each value was written. */
export class YamlSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly root: unknown;

  /** `placeOfLine` names a line for messages, such as "mission.yaml, line 3". */
  constructor(
    private readonly text: string,
    private readonly placeOfLine: (line: number) => string,
  ) {
    this.checkLimits();
    const document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      logLevel: 'error',
      schema: 'core',
      merge: true,
      stringKeys: true,
      // The library's own check takes quadratic time, and does not name the key.
      uniqueKeys: false,
    });
    const [error] = document.errors;
    if (error) throw this.errorAt(error.pos[0], SYNTAX_ADVICE[error.code] ?? error.message);
    this.root = document.contents;
    visit(document, {
      Map: (_, map) => this.checkUniqueKeys(map.items.map((pair) => pair.key)),
      Seq: (_, list) => {
        const isNumbers = list.flow && list.items.every((item) => isScalar(item) && Number.isInteger(item.value));
        if (isNumbers && list.range) this.checkCommas(list.range[0], list.range[1]);
      },
      Scalar: (_, scalar) => {
        if (typeof scalar.value !== 'string' || !scalar.value.includes('\uFFFD')) return;
        throw this.errorAt(scalar.range?.[0], `${quoted(scalar.value)} is not UTF-8; save the file as UTF-8`);
      },
    });
    try {
      this.value = document.toJS({ maxAliasCount: MAX_YAML_ALIASES });
    } catch (cause) {
      throw this.errorAt(text.search(/(?<![^\s[{,])\*/), messageOf(cause));
    }
  }

  /** The place of a key, or of its nearest ancestor that the text holds. */
  placeOf(path: KeyPath): string {
    return this.placeOfLine(this.lines.linePos(this.find(path).offset).line);
  }

  /** A value exactly as it was typed. */
  textOf(path: KeyPath): string | undefined {
    const { node } = this.find(path);
    return isNode(node) && !isAlias(node) && node.range ? this.text.slice(node.range[0], node.range[1]) : undefined;
  }

  private find(path: KeyPath): { node: unknown; offset: number } {
    let node = this.root;
    let offset = startOf(node) ?? 0;
    for (const key of path) {
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      offset = startOf(pair?.key ?? node) ?? offset;
    }
    return { node, offset };
  }

  /** Runs ahead of the real parse, which recurses, and stops at the first token past a limit. */
  private checkLimits(): void {
    const parser = new Parser();
    let tokens = 0;
    let aliases = 0;
    let offset = 0;
    const refuse = (cause: string) =>
      new InputError(`${this.placeOfLine(this.text.slice(0, offset).split('\n').length)}: ${cause}`);
    for (const lexeme of new Lexer().lex(this.text)) {
      offset = parser.offset;
      if (++tokens > MAX_YAML_TOKENS) throw refuse(`more than ${MAX_YAML_TOKENS} YAML tokens`);
      Array.from(parser.next(lexeme));
      if (parser.stack.filter(CST.isCollection).length > MAX_YAML_DEPTH)
        throw refuse(`nested more than ${MAX_YAML_DEPTH} levels deep`);
      if (lexeme.startsWith('*') && ++aliases > MAX_YAML_ALIASES) throw refuse(`more than ${MAX_YAML_ALIASES} aliases`);
    }
  }

  private checkUniqueKeys(keys: unknown[]): void {
    const seen = new Set<string>();
    for (const key of keys.filter(isScalar)) {
      const name = String(key.source);
      if (seen.has(name)) throw this.errorAt(startOf(key), `${quoted(name)} is given twice`);
      seen.add(name);
    }
  }

  /** `[2,5, 3]` may be three whole numbers, or 2.5 and 3. */
  private checkCommas(start: number, end: number): void {
    const groups = this.text.slice(start + 1, end - 1).split(/,\s/);
    const pair = groups.map((group) => group.trim()).find((group) => /^-?\d+,0*[1-9]\d*$/.test(group));
    if (!pair || groups.length === 1) return;
    const { number, groupsThousands } = withoutCommas(pair);
    const readings = `${number} for one number, or "${pair.replace(',', ', ')}" for two`;
    throw this.errorAt(
      start,
      `${quoted(pair)} may have a ${groupsThousands ? 'comma between thousands' : 'decimal comma'}; write ${readings}`,
    );
  }

  private errorAt(offset: number | undefined, cause: string): InputError {
    return new InputError(`${this.placeOfLine(this.lines.linePos(Math.max(0, offset ?? 0)).line)}: ${cause}`);
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}
