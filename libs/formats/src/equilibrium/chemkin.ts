import { InputError } from '#core/model/errors.js';
import { DECIMAL } from '../fields.js';
import { quote } from '../names.js';
import {
  ATMOSPHERE,
  checkEdges,
  elementSymbol,
  type SpeciesEntry,
  type SpeciesFile,
  type Thermo,
} from './species.js';

const HEADING = /^\s*THER(MO?)?\b/i;
const ENDING = /^\s*(END(OFDATA)?\s*$|REAC(TIONS)?\b)/i;
/** A record's first line: a name, then a phase letter in column 45, and 1 in column 80. */
const FIRST_LINE = /^\S.{43}[a-z ].{34}1/im;
const FIELD_WIDTH = 15;

/** One line of a file whose fields stand in fixed columns. */
class Line {
  constructor(
    readonly text: string,
    readonly file: string,
    readonly line: number,
  ) {}

  /** A Fortran number: D may stand for E, and a blank for the exponent's plus. */
  number(from: number, to: number, blank?: number): number {
    const field = this.text.slice(from, to).trim();
    const decimal = field.replace(/[de] ?(?=[-+\d])/i, 'e');
    if (DECIMAL.test(decimal) && Number.isFinite(Number(decimal))) return Number(decimal);
    if (field === '' && blank !== undefined) return blank;
    throw this.error(`expected a number, found ${field ? quote(field) : 'nothing'}`, from + 1);
  }

  error(reason: string, column?: number): InputError {
    return new InputError(reason, { file: this.file, line: this.line, column });
  }
}

export function looksLikeChemkin(text: string): boolean {
  return !/^(species|phases)\s*:/m.test(text) && (/^ *THER/im.test(text) || FIRST_LINE.test(text));
}

/** A CHEMKIN thermo file, or a mechanism's THERMO section. Column 45 tells gas from condensed. */
export function readChemkin(
  text: string,
  file: string,
  wanted: 'gas' | 'condensed',
  warn: (warning: string) => void,
): SpeciesFile {
  const lines = thermoLines(text, file);
  const defaults = lines.at(0)?.text.trim().split(/\s+/) ?? [];
  const hasDefaults = defaults.length >= 3 && defaults.every((word) => DECIMAL.test(word));
  const edges = hasDefaults ? defaults.map(Number) : [];
  const all = new Map<string, SpeciesEntry>();
  const chosen = new Map<string, SpeciesEntry>();
  for (let at = hasDefaults ? 1 : 0; at < lines.length;) {
    const record = recordAt(lines, at);
    at += record.length;
    const entry = readRecord(record, edges);
    if (!all.has(entry.name)) all.set(entry.name, entry);
    if (/[slc]/i.test(record[0].text.charAt(44)) === (wanted === 'gas')) continue;
    if (!chosen.has(entry.name)) chosen.set(entry.name, entry);
    else warn(`${file}, line ${record[0].line}: ${entry.name} is given again; the first is used`);
  }
  return { chosen: [...chosen.values()], all: [...all.values()] };
}

function thermoLines(text: string, file: string): Line[] {
  const lines = text
    .split('\n')
    .map((line, i) => new Line(line.split('!', 1)[0].trimEnd(), file, i + 1))
    .filter((line) => line.text !== '');
  const heading = lines.findIndex((line) => HEADING.test(line.text));
  if (heading >= 0 && /NASA9/i.test(lines[heading].text)) {
    throw lines[heading].error(
      'nine coefficients are read from Cantera YAML: convert with ck2yaml',
    );
  }
  const end = lines.findIndex((line, i) => i > heading && ENDING.test(line.text));
  return lines.slice(heading + 1, end < 0 ? undefined : end);
}

/** Four lines, and one more after each that ends in &. */
function recordAt(lines: readonly Line[], at: number): Line[] {
  let length = 4;
  while (lines.at(at + length - 4)?.text.endsWith('&')) length++;
  const record = lines.slice(at, at + length);
  if (record.length < length) throw record[0].error('a species needs four lines');
  [record[0], ...record.slice(-3)].forEach((line, i) => {
    if (/\d/.test(line.text.charAt(79)) && line.text[79] !== String(i + 1)) {
      throw line.error(`expected line ${i + 1} of a species' four`, 80);
    }
  });
  return record;
}

function readRecord(record: readonly Line[], defaults: readonly number[]): SpeciesEntry {
  const [first] = record;
  const [name] = first.text.slice(0, 24).trim().split(/\s+/);
  return {
    name,
    file: first.file,
    composition: readComposition(first, record.slice(1, -3)),
    thermo: () => readThermo(name, first, record.slice(-3), defaults),
  };
}

function hasFifthElement({ text }: Line): boolean {
  return /[a-z]/i.test(text.charAt(73));
}

function readComposition(first: Line, continued: readonly Line[]): Map<string, number> {
  const composition = new Map<string, number>();
  const add = (line: Line, symbol: string, count: number): void => {
    if (count === 0) return;
    if (!/^[a-z]+$/i.test(symbol) || Number.isNaN(count)) {
      throw line.error(`expected an element and its count, found ${quote(symbol)}`);
    }
    const element = elementSymbol(symbol);
    composition.set(element, (composition.get(element) ?? 0) + count);
  };
  for (const at of [24, 29, 34, 39, ...(hasFifthElement(first) ? [73] : [])]) {
    add(first, first.text.slice(at, at + 2).trim(), first.number(at + 2, at + 5, 0));
  }
  for (const line of continued) {
    const words = line.text.replace('&', '').trim().split(/\s+/);
    for (let w = 0; w < words.length; w += 2) add(line, words[w], Number(words[w + 1]));
  }
  return composition;
}

function readThermo(
  name: string,
  first: Line,
  rest: readonly Line[],
  defaults: readonly number[],
): Thermo {
  const [low, high] = [first.number(45, 55, defaults.at(0)), first.number(55, 65, defaults.at(2))];
  // Burcat's tables put a grade and a molar mass where the common temperature, 1000 K, would be.
  const common = /^ +[A-F?] /.test(first.text.slice(65))
    ? 1000
    : first.number(65, hasFifthElement(first) ? 73 : 75, defaults.at(1));
  const numbers = Array.from({ length: 14 }, (_, i) =>
    rest[Math.floor(i / 5)].number((i % 5) * FIELD_WIDTH, ((i % 5) + 1) * FIELD_WIDTH),
  );
  const [upper, lower] = [numbers.slice(0, 7), numbers.slice(7)];
  checkEdges([low, high], name, { file: first.file, line: first.line });
  const constants = { referencePressure: ATMOSPHERE, molarVolume: 0 };
  if (common > low && common < high) {
    return { edges: [low, common, high], polynomials: [lower, upper], ...constants };
  }
  // With one range, the unused set of coefficients is often left at 0.
  const [meant, other] = common >= high ? [lower, upper] : [upper, lower];
  return { edges: [low, high], polynomials: [meant.some(Boolean) ? meant : other], ...constants };
}
