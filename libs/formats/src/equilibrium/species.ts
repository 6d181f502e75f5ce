import { InputError, type InputPlace } from '#core/model/errors.js';

/** Pa: the reference pressure of NASA polynomials, unless a file says otherwise. */
export const ATMOSPHERE = 101_325;
/** J / (mol K) */
const GAS_CONSTANT = 8.31446261815324;

/** A species in a data file. Its data are read on demand, so a flaw in an unused one is no bar. */
export interface SpeciesEntry {
  readonly name: string;
  readonly file: string;
  /** Atoms by element. `E` counts electrons, so it is minus the charge. */
  readonly composition: ReadonlyMap<string, number>;
  thermo(): Thermo;
}

/** What a data file holds. */
export interface SpeciesFile {
  /** The species of the kind of phase that was asked for. */
  readonly chosen: readonly SpeciesEntry[];
  /** Any of these may be fed. */
  readonly all: readonly SpeciesEntry[];
}

export interface Thermo {
  /** K, ascending: one more than there are polynomials. */
  readonly edges: readonly number[];
  /** Seven or nine coefficients for each range. */
  readonly polynomials: readonly (readonly number[])[];
  /** Pa */
  readonly referencePressure: number;
  /** m³/mol, for a condensed phase; 0 where it is not known. */
  readonly molarVolume: number;
}

export function checkEdges(edges: readonly number[], name: string, place: InputPlace): void {
  if (edges.every((edge, i) => edge >= (edges[i - 1] ?? 0))) return;
  throw new InputError(`the temperatures of ${name} must rise: ${edges.join(', ')}`, place);
}

/** AR and ar are both Ar. */
export function elementSymbol(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
}

export function isInRange({ edges }: Thermo, temperature: number): boolean {
  return temperature >= edges[0] && temperature <= edges[edges.length - 1];
}

/** Gives each species' Gibbs energy over RT at one temperature and pressure. */
export class Conditions {
  /** What each of the nine coefficients is multiplied by in h/RT − s/R. */
  private readonly factors: readonly number[];
  private readonly logPressure: number;

  constructor(
    readonly temperature: number,
    readonly pressure: number,
  ) {
    const [t, log] = [temperature, Math.log(temperature)];
    const powers = [-t / 2, -(t * t) / 6, -(t * t * t) / 12, -(t * t * t * t) / 20];
    this.factors = [-0.5 / (t * t), (log + 1) / t, 1 - log, ...powers, 1 / t, -1];
    this.logPressure = Math.log(pressure / ATMOSPHERE);
  }

  ofGas(thermo: Thermo): number {
    const { referencePressure: reference } = thermo;
    const shift = reference === ATMOSPHERE ? 0 : Math.log(ATMOSPHERE / reference);
    return this.standard(thermo) + this.logPressure + shift;
  }

  ofCondensed(thermo: Thermo): number {
    const work = thermo.molarVolume * (this.pressure - thermo.referencePressure);
    return this.standard(thermo) + work / (GAS_CONSTANT * this.temperature);
  }

  /** On an edge, seven coefficients take the range below and nine the one above, as is usual. */
  private standard({ edges, polynomials }: Thermo): number {
    const { temperature, factors } = this;
    const skipped = 9 - polynomials[0].length;
    let range = 0;
    for (; range + 1 < polynomials.length; range++) {
      if (skipped ? temperature <= edges[range + 1] : temperature < edges[range + 1]) break;
    }
    const coefficients = polynomials[range];
    let sum = 0;
    for (let i = 0; i < coefficients.length; i++) sum += coefficients[i] * factors[i + skipped];
    return sum;
  }
}
