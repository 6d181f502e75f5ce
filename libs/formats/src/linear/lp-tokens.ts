import { InputError } from '#core/model/errors.js';
import { quote } from '../names.js';

export type Heading = 'objective' | 'constraints' | 'bounds' | 'integers' | 'unsupported' | 'end';

export interface Token {
  /** A label is a name with a colon after it. The text of a relation is `<`, `>` or `=`. */
  readonly type: 'number' | 'name' | 'label' | 'sign' | 'relation' | 'times' | 'eof' | Heading;
  readonly text: string;
  readonly line: number;
}

const HEADINGS: readonly [Heading, RegExp][] = [
  ['objective', /(min|max)(imi[sz]e|imum)?(?=[\s\\:]|$)/iy],
  ['constraints', /(subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?)(?=[\s\\:]|$)/iy],
  ['bounds', /bounds?(?=[\s\\]|$)/iy],
  ['integers', /(generals?|integers?|binary|binaries)(?=[ \t]+[a-z_]|[ \t]*(\n|\\|$))/iy],
  ['integers', /(gen|int|bin|semi-continuous|semis?)(?=[ \t]*(\n|\\|$))/iy],
  ['unsupported', /(sos|(lazy|general) constraints|user cuts|pwlobj)(?=[ \t]*(\n|\\|$))/iy],
  ['end', /end(?=[ \t]*(\n|\\|$))/iy],
];

const PATTERNS: readonly [Token['type'], RegExp][] = [
  ['number', /(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?/iy],
  ['sign', /[+-]/y],
  ['relation', /[<>]=?|=[<>=]?/y],
  ['times', /\*/y],
  ['name', /[^\s+\-*^<>=:\\[\]][^\s+\-*^<>=:\\]*/y],
];

const BLANK = /[^\S\n]+|\n|\\.*/y;
const LABEL = /([^\s+*^<>=:\\-][^\s+*^<>=:\\]{0,255})[ \t]*:/y;
/** What shows that a word such as `max` or `st` is a variable or a label after all. */
const USED_AS_NAME = /[ \t]*([<>=]|free\b)/iy;

/** The tokens of an LP file in CPLEX's format, with one token of look-ahead. */
export class LpTokens {
  next: Token;
  private at = 0;
  private line = 1;
  private startsLine = true;
  private readonly seen = new Set<Heading>();

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.next = this.scan();
  }

  take(): Token {
    const token = this.next;
    this.next = this.scan();
    return token;
  }

  /** Takes the next token if it is of this type. */
  accept(type: Token['type']): Token | undefined {
    return this.next.type === type ? this.take() : undefined;
  }

  expect(type: Token['type'], what: string): Token {
    const found = this.next.type === 'eof' ? 'the end of the file' : undefined;
    return (
      this.accept(type) ?? this.fail(`expected ${what}, found ${found ?? quote(this.next.text)}`)
    );
  }

  fail(reason: string, line = this.next.line): never {
    throw new InputError(reason, { file: this.file, line });
  }

  private scan(): Token {
    for (let blank; (blank = this.match(BLANK));) {
      if (blank !== '\n') continue;
      this.line++;
      this.startsLine = true;
    }
    const { line, startsLine } = this;
    this.startsLine = false;
    if (this.at >= this.text.length) return { type: 'eof', text: '', line };
    const heading = startsLine && this.scanHeading();
    if (heading) return heading;
    const label = this.match(LABEL);
    if (label) return { type: 'label', text: label.slice(0, -1).trimEnd(), line };
    for (const [type, pattern] of PATTERNS) {
      const text = this.match(pattern);
      if (text) return { type, text: type === 'relation' ? relationOf(text) : text, line };
    }
    const symbol = this.text[this.at];
    if ('[^'.includes(symbol)) this.fail('quadratic terms are not supported', line);
    return this.fail(`unexpected ${quote(symbol)}`, line);
  }

  private scanHeading(): Token | undefined {
    const start = this.at;
    for (const [type, pattern] of HEADINGS) {
      if (this.seen.has(type) && type !== 'integers') continue;
      const text = this.match(pattern);
      if (text && !this.match(USED_AS_NAME)) {
        this.seen.add(type);
        this.match(/:/y);
        return { type, text, line: this.line };
      }
      this.at = start;
    }
    return undefined;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }
}

function relationOf(text: string): string {
  return /[<>]/.exec(text)?.[0] ?? '=';
}
