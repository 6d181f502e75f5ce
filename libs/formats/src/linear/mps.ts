import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { senseOf } from '../model/linear.js';
import { quote, unknownName } from '../names.js';
import { asLimit, LinearBuilder } from './builder.js';
import { checkMpsCount } from './census.js';
import { inEitherLayout, type Layout, limitsOfRow, mpsNumber } from './mps-fields.js';
import {
  type DataSection,
  type Heading,
  headingOf,
  LINE_FORMS,
  UNSUPPORTED,
} from './mps-sections.js';

/** In place of a row's number: the objective, and any other row of type N. */
const OBJECTIVE = -1;
const UNUSED = -2;

/** A model, with what its file says that the model does not keep. */
export interface MpsFile {
  readonly model: Model;
  readonly objective?: string;
  /** Each row's place among the constraints, which is negative for those of type N. */
  readonly rows: ReadonlyMap<string, number>;
  readonly rowTypes: readonly string[];
  readonly rowValues: Readonly<Record<'RHS' | 'RANGES', ReadonlyMap<number, number>>>;
  readonly setNames: Readonly<Partial<Record<'RHS' | 'RANGES', string>>>;
}

export function parseMps(text: string, file: string, warn: (warning: string) => void): Model {
  return readMps(text, file, warn).model;
}

export function readMps(text: string, file: string, warn: (warning: string) => void): MpsFile {
  checkMpsCount(text, file);
  const reader = inEitherLayout((layout) => {
    const attempt = new MpsReader(file, layout);
    attempt.read(text);
    return attempt;
  });
  for (const warning of reader.warnings.values()) warn(warning);
  return reader.result();
}

class MpsReader {
  private readonly model: LinearBuilder;
  /** The first of each kind. */
  readonly warnings = new Map<string, string>();
  private line = 0;
  private section = '';
  private objective?: string;
  private column = '';
  private amongIntegers = false;
  private readonly rows = new Map<string, number>();
  private readonly rowTypes: string[] = [];
  private readonly costed = new Set<number>();
  private readonly bounds = new Map<string, number>();
  private readonly boundedBelow = new Set<number>();
  private readonly rowValues = {
    RHS: new Map<number, number>(),
    RANGES: new Map<number, number>(),
  };
  private readonly sets = new Map<string, { first: string; current: string }>();

  constructor(
    private readonly file: string,
    private readonly layout: Layout,
  ) {
    this.model = new LinearBuilder(file);
  }

  read(text: string): void {
    for (let start = 0, end: number; start < text.length; start = end + 1) {
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      this.line++;
      const line = text.slice(start, end);
      const heading = headingOf(line);
      if (heading && (heading.section !== 'NAME' || this.rows.size === 0))
        this.startSection(heading);
      else if (/^(\*|\s*(\$\s|\$?$))/.test(line)) this.readComment(line);
      else this.readData(line);
      if (this.section !== 'ENDATA') continue;
      this.finish(text.slice(end));
      return;
    }
    this.fail('the file ends without ENDATA, so it may be cut short');
  }

  result(): MpsFile {
    const { objective, rows, rowTypes, rowValues, sets } = this;
    const setNames = { RHS: sets.get('RHS')?.first, RANGES: sets.get('RANGES')?.first };
    return { model: this.model.build(), objective, rows, rowTypes, rowValues, setNames };
  }

  private startSection({ section, rest }: Heading): void {
    const feature = UNSUPPORTED.get(section);
    if (feature) this.fail(`${feature} not supported (section ${section})`);
    this.section = section;
    if (section === 'NAME') this.model.name = rest || undefined;
    else if (rest && section.startsWith('OBJ')) this.readData(rest);
  }

  /** PuLP writes the sense as a comment, and leaves the costs as they are. */
  private readComment(line: string): void {
    if (!/^\*SENSE:Maximize/.test(line)) return;
    this.model.sense = 'maximize';
    this.warn('SENSE', 'maximising, as its comment *SENSE:Maximize says');
  }

  private readData(line: string): void {
    const word = line.trim();
    if (this.section === 'OBJSENSE') {
      this.model.sense = senseOf(word) ?? this.fail(`expected MIN or MAX, found ${quote(word)}`);
    } else if (this.section === 'OBJNAME') this.objective = word;
    else if (!(this.section in LINE_FORMS)) this.fail(`expected a section, found ${quote(word)}`);
    else if (line.includes("'MARKER'")) this.readMarker(line);
    else this.readFields(line, this.section as DataSection);
  }

  private readMarker(line: string): void {
    this.amongIntegers = line.includes("'INTORG'");
    if (this.amongIntegers || line.includes("'INTEND'")) return;
    this.fail('this marker is not supported: special sets need integer variables');
  }

  private readFields(line: string, section: DataSection): void {
    const fields = this.layout(line, section);
    if (!fields) this.fail(`expected ${LINE_FORMS[section]}, found ${quote(line.trim())}`);
    const [type, name, first, firstValue = '', second = '', secondValue = ''] = fields;
    if (section === 'COLUMNS') this.column = name || this.column || this.fail('no column is named');
    else if (section !== 'ROWS' && !this.isInFirstSet(name)) return;
    if (section === 'ROWS') this.readRow(type.toUpperCase(), name);
    else if (section === 'BOUNDS') this.readBound(type.toUpperCase(), first, firstValue);
    else {
      this.readEntry(section, first, firstValue);
      if (second || secondValue) this.readEntry(section, second, secondValue);
    }
  }

  private readRow(type: string, name: string): void {
    if (!/^[NELG]$/.test(type)) this.fail(`a row's type is N, E, L or G, not ${quote(type)}`);
    if (!name) this.fail('the row has no name');
    if (this.rows.has(name)) this.fail(`the row ${quote(name)} is given twice`);
    if (type === 'N') {
      this.objective ??= name;
      this.rows.set(name, name === this.objective ? OBJECTIVE : UNUSED);
    } else {
      this.rows.set(name, this.model.addConstraint(name, 0, 0));
      this.rowTypes.push(type);
    }
  }

  /** A file may hold several right-hand sides, ranges or bounds. The first is the model's. */
  private isInFirstSet(name: string): boolean {
    const set = this.sets.get(this.section) ?? { first: name, current: name };
    this.sets.set(this.section, set);
    set.current = name || set.current;
    if (set.current === set.first) return true;
    this.warn(this.section, `only the first set in ${this.section} is used, not ${quote(name)}`);
    return false;
  }

  private readEntry(section: 'COLUMNS' | 'RHS' | 'RANGES', rowName: string, text: string): void {
    const row = this.rows.get(rowName) ?? this.unknown('row', rowName, this.rows);
    const value = this.number(text);
    if (section !== 'COLUMNS') {
      const values = this.rowValues[section];
      if (values.has(row)) this.fail(`the row ${quote(rowName)} is given twice in ${section}`);
      if (row !== UNUSED) values.set(row, value);
      return;
    }
    const j = this.model.variable(this.column);
    if (this.amongIntegers) this.model.markInteger(this.column, this.line);
    if (row >= 0 && value !== 0) this.model.entries.add(row, j, value);
    if (row !== OBJECTIVE) return;
    if (this.costed.has(j)) this.fail(`the cost of ${quote(this.column)} is given twice`);
    this.costed.add(j);
    this.model.cost[j] = value;
  }

  private readBound(type: string, name: string, text: string): void {
    const { variables, lower, upper } = this.model;
    const j = variables.get(name) ?? this.unknown('column', name, variables);
    if (/^(BV|LI|UI|SC|SI)$/.test(type)) {
      this.model.markInteger(name, this.line);
      return;
    }
    if (!/^(LO|UP|FX|FR|MI|PL)$/.test(type)) this.fail(`unknown type of bound ${quote(type)}`);
    const value = /^(LO|UP|FX)$/.test(type) ? asLimit(this.number(text)) : 0;
    if ((this.bounds.get(type + name) ?? value) !== value) {
      this.fail(`the bound ${type} of ${quote(name)} is given twice`);
    }
    this.bounds.set(type + name, value);
    if (type === 'LO' || type === 'FX') lower[j] = value;
    if (type === 'UP' || type === 'FX') upper[j] = value;
    if (type === 'MI' || type === 'FR') lower[j] = -Infinity;
    if (type === 'PL' || type === 'FR') upper[j] = Infinity;
    if (type !== 'UP' && type !== 'PL') this.boundedBelow.add(j);
  }

  private finish(rest: string): void {
    const { model, rowValues } = this;
    if (/^(QUADOBJ|QMATRIX|QSECTION)\b/im.test(rest)) {
      this.fail('a quadratic objective follows ENDATA, and is not supported');
    }
    if (this.objective !== undefined && this.rows.get(this.objective) !== OBJECTIVE) {
      this.fail(`OBJNAME is ${quote(this.objective)}, but there is no such row of type N`);
    }
    model.constant = 0 - (rowValues.RHS.get(OBJECTIVE) ?? 0);
    this.rowTypes.forEach((type, i) => {
      const limit = asLimit(rowValues.RHS.get(i) ?? 0);
      const range = asLimit(rowValues.RANGES.get(i) ?? (type === 'E' ? 0 : Infinity));
      [model.rowLower[i], model.rowUpper[i]] = limitsOfRow(type, limit, range);
    });
    for (const [name, j] of model.variables) {
      if (model.upper[j] >= 0 || this.boundedBelow.has(j)) continue;
      model.lower[j] = -Infinity;
      this.warn(
        'UP',
        `${quote(name)} has a negative upper bound and no lower one: its min is -inf`,
      );
    }
  }

  private number(text: string): number {
    const value = mpsNumber(text);
    return Number.isNaN(value) ? this.fail(`expected a number, found ${quote(text)}`) : value;
  }

  private warn(kind: string, warning: string): void {
    if (!this.warnings.has(kind)) this.warnings.set(kind, `${this.file}: ${warning}`);
  }

  private unknown(what: string, name: string, known: ReadonlyMap<string, number>): never {
    throw unknownName(what, name, [...known.keys()], { file: this.file, line: this.line });
  }

  private fail(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.line });
  }
}
