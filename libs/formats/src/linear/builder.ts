import { InputError, type InputPlace } from '#core/model/errors.js';
import type { Model, Sense } from '#core/model/model.js';
import { LIMITS, overLimit } from '../limits.js';
import { Entries } from '../model/entries.js';
import { quote } from '../names.js';

/** In MPS and LP files, a limit of this size or more stands for infinity. */
const INFINITE = 1e20;

export function asLimit(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value;
}

/** What the MPS and LP readers have in common: a model that grows as names are met. */
export class LinearBuilder {
  name?: string;
  sense: Sense = 'minimize';
  constant = 0;
  readonly variables = new Map<string, number>();
  readonly constraints: string[] = [];
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly entries = new Entries();
  private readonly integers = new Set<string>();
  private firstInteger?: InputPlace;

  constructor(private readonly file: string) {}

  /** The variable's number. It is added if it is new. */
  variable(name: string): number {
    const known = this.variables.get(name);
    if (known !== undefined) return known;
    const j = this.variables.size;
    if (j >= LIMITS.variables.most) throw overLimit('variables', { file: this.file });
    this.variables.set(name, j);
    this.cost.push(0);
    this.lower.push(0);
    this.upper.push(Infinity);
    return j;
  }

  addConstraint(name: string, lower: number, upper: number): number {
    const i = this.constraints.length;
    if (i >= LIMITS.constraints.most) throw overLimit('constraints', { file: this.file });
    this.constraints.push(name);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    return i;
  }

  /** The file is refused once it has been read, so that the error can name them all. */
  markInteger(name: string, line: number): void {
    this.integers.add(name);
    this.firstInteger ??= { file: this.file, line };
  }

  build(): Model {
    this.refuseIntegers();
    const variables = [...this.variables.keys()];
    const { constraints } = this;
    const model = {
      name: this.name,
      sense: this.sense,
      constant: this.constant,
      variables,
      constraints,
      cost: Float64Array.from(this.cost),
      lower: Float64Array.from(this.lower),
      upper: Float64Array.from(this.upper),
      rowLower: Float64Array.from(this.rowLower),
      rowUpper: Float64Array.from(this.rowUpper),
      matrix: this.entries.toMatrix(constraints.length, variables.length),
      terms: [],
    };
    this.checkLimits(variables, model.lower, model.upper);
    this.checkLimits(constraints, model.rowLower, model.rowUpper);
    this.checkEntries(model);
    return model;
  }

  private refuseIntegers(): void {
    const { size } = this.integers;
    if (size === 0) return;
    const names = [...this.integers].slice(0, 10).join(', ');
    const more = size > 10 ? ` and ${size - 10} more` : '';
    const reason = `integer variables are not supported, and this model has ${size}`;
    throw new InputError(`${reason}: ${names}${more}`, this.firstInteger);
  }

  private checkLimits(names: readonly string[], lower: Float64Array, upper: Float64Array): void {
    const bad = names.findIndex((_, i) => !(lower[i] < Infinity && upper[i] > -Infinity));
    if (bad >= 0) this.fail(`${quote(names[bad])} is required to be infinite`);
  }

  private checkEntries({ matrix, variables, constraints, cost, constant }: Model): void {
    const { start, index, value } = matrix;
    if (!Number.isFinite(constant)) this.fail(`the objective's constant is not finite`);
    for (let j = 0; j < variables.length; j++) {
      if (!Number.isFinite(cost[j])) this.fail(`the cost of ${quote(variables[j])} is not finite`);
      for (let p = start[j]; p < start[j + 1]; p++) {
        const repeated = p > start[j] && index[p] === index[p - 1];
        if (!repeated && Number.isFinite(value[p])) continue;
        const entry = `the coefficient of ${quote(variables[j])} in ${quote(constraints[index[p]])}`;
        this.fail(`${entry} is ${repeated ? 'given twice' : 'not finite'}`);
      }
    }
  }

  private fail(reason: string): never {
    throw new InputError(reason, { file: this.file });
  }
}
