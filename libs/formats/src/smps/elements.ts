// The numbers of a core file that a stoch file can name, and where each stands in the model.
import type { InputPlace } from '#core/model/errors.js';
import { asLimit } from '../linear/builder.js';
import { limitsOfRow } from '../linear/mps-fields.js';
import type { MpsFile } from '../linear/mps.js';
import { NameIndex, unknownName } from '../names.js';
import { valueAt } from '../scenarios/values.js';
import type { Parameter } from '../stochastic/uncertainty.js';

export interface Element {
  /** The same for each mention of one number. */
  readonly id: string;
  readonly kind: 'entry' | 'RHS' | 'RANGES' | 'LO' | 'UP' | 'FX';
  readonly row: string;
  readonly column: string;
}

export class Elements {
  private readonly columns: NameIndex;
  private readonly constraints: NameIndex;

  constructor(private readonly core: MpsFile) {
    this.columns = new NameIndex('column', core.model.variables);
    this.constraints = new NameIndex('row', core.model.constraints);
  }

  /** Whether a line starts with a type of bound and a set, and not with a column and a row. */
  isBound([type, set]: readonly string[]): boolean {
    return /^(LO|UP|FX)$/i.test(type) && !(this.columns.find(type) >= 0 && this.core.rows.has(set));
  }

  bound(type: string, column: string, place: InputPlace): Element {
    const { columns } = this;
    if (columns.find(column) < 0) throw unknownName('column', column, columns.names, place);
    return element(type.toUpperCase() as Element['kind'], '', column);
  }

  /** `name` is a column, or the set of right-hand sides or of ranges. */
  inRow(name: string, row: string, place: InputPlace): Element {
    const { rows, setNames } = this.core;
    if (!rows.has(row)) throw unknownName('row', row, [...rows.keys()], place);
    if (this.columns.find(name) >= 0) return element('entry', row, name);
    if (name === setNames.RHS) return element('RHS', row, '');
    if (name === setNames.RANGES || /^(RANGE|RNG)/i.test(name)) return element('RANGES', row, '');
    if (!setNames.RHS || /^(RHS|RIGHT)/i.test(name)) return element('RHS', row, '');
    throw unknownName('column', name, [...this.columns.names, setNames.RHS], place);
  }

  /** What the core has there. */
  valueOf(one: Element): number {
    const { kind, row } = one;
    if (kind !== 'RHS' && kind !== 'RANGES') {
      const keys = this.pathsOf(one).at(0);
      return keys ? Number(valueAt(this.core, keys)) : 0;
    }
    const i = this.core.rows.get(row) ?? NaN;
    const isOpen = kind === 'RANGES' && this.core.rowTypes[i] !== 'E';
    return this.core.rowValues[kind].get(i) ?? (isOpen ? Infinity : 0);
  }

  /** For realisations that hold these elements, in this order. */
  parametersOf(elements: readonly Element[]): Parameter[] {
    const places = new Map(elements.map(({ id }, k) => [id, k]));
    const reader = (one: Element): Parameter['valueIn'] => {
      const [k, own] = [places.get(one.id), this.valueOf(one)];
      if (k === undefined) return () => own;
      return one.kind === 'entry' ? (values) => values[k] : (values) => asLimit(values[k]);
    };
    const limited = elements.filter(({ kind }) => kind === 'RHS' || kind === 'RANGES');
    const limits = [...new Set(limited.map(({ row }) => row))].flatMap((row): Parameter[] => {
      const [side, range] = [element('RHS', row, ''), element('RANGES', row, '')];
      const [sideIn, rangeIn] = [reader(side), reader(range)];
      if (row === this.core.objective) {
        return [{ keys: ['constant'], valueIn: (values) => 0 - sideIn(values) }];
      }
      const i = this.constraints.find(row);
      if (i < 0) return [];
      const type = this.core.rowTypes[i];
      if (!places.has(range.id) && !this.core.rowValues.RANGES.has(i)) {
        const field = type === 'E' ? 'equal' : type === 'G' ? 'min' : 'max';
        return [{ keys: ['constraints', row, field], valueIn: sideIn }];
      }
      return ['min', 'max'].map((field, end) => ({
        keys: ['constraints', row, field],
        valueIn: (values) => limitsOfRow(type, sideIn(values), rangeIn(values))[end],
      }));
    });
    const others = elements.flatMap((one) =>
      this.pathsOf(one).map((keys) => ({ keys, valueIn: reader(one) })),
    );
    return [...limits, ...others];
  }

  /** Of a bound, a cost or a coefficient. A spare row of type N is no part of the model. */
  private pathsOf({ kind, row, column }: Element): string[][] {
    if (kind === 'RHS' || kind === 'RANGES') return [];
    if (kind !== 'entry') {
      const fields = { LO: ['min'], UP: ['max'], FX: ['min', 'max'] }[kind];
      return fields.map((field) => ['variables', column, field]);
    }
    if (row === this.core.objective) return [['variables', column, 'cost']];
    return this.constraints.find(row) < 0 ? [] : [['constraints', row, 'coefficients', column]];
  }
}

function element(kind: Element['kind'], row: string, column: string): Element {
  const id = [kind === 'entry' ? '' : kind, column, row].filter(Boolean).join(' ');
  return { id, kind, row, column };
}
