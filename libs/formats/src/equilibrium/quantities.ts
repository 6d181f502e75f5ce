import { expected, type Fields, toNumber } from '../fields.js';
import { ATMOSPHERE } from './species.js';

/** Powers of the dimensions that a file's `units` can set. */
export type Dimension = Partial<Record<'mass' | 'length' | 'quantity' | 'pressure', number>>;

export const PRESSURE: Dimension = { pressure: 1 };

/** In kg, m, mol and Pa. */
const UNITS = new Map<unknown, readonly [size: number, of: keyof Dimension, power?: number]>([
  ['kg', [1, 'mass']],
  ['g', [1e-3, 'mass']],
  ['m', [1, 'length']],
  ['dm', [0.1, 'length']],
  ['cm', [0.01, 'length']],
  ['mm', [1e-3, 'length']],
  ['L', [1e-3, 'length', 3]],
  ['l', [1e-3, 'length', 3]],
  ['cc', [1e-6, 'length', 3]],
  ['mol', [1, 'quantity']],
  ['gmol', [1, 'quantity']],
  ['kmol', [1e3, 'quantity']],
  ['Pa', [1, 'pressure']],
  ['kPa', [1e3, 'pressure']],
  ['MPa', [1e6, 'pressure']],
  ['bar', [1e5, 'pressure']],
  ['atm', [ATMOSPHERE, 'pressure']],
]);

const DEFAULT_UNITS = { mass: 'kg', length: 'm', quantity: 'kmol', pressure: 'Pa' };
const DIMENSIONS = Object.keys(DEFAULT_UNITS) as (keyof Dimension)[];

/** A number above 0, in a file's `units` or with its own, such as "2.16 g/cm^3". */
export function readQuantity(
  value: unknown,
  dimension: Dimension,
  path: string,
  units: Fields = {},
): number {
  const [number, ...unit] = typeof value === 'string' ? value.trim().split(/\s+/) : [value];
  const size = unit.length ? sizeOf(unit.join(''), dimension) : defaultSize(units, dimension);
  const quantity = toNumber(number) * size;
  if (quantity > 0 && quantity < Infinity) return quantity;
  throw expected('a number above 0, in a unit that is known and fits', value, path);
}

function defaultSize(units: Fields, dimension: Dimension): number {
  let size = 1;
  for (const key of DIMENSIONS) {
    const power = dimension[key];
    if (power) size *= (UNITS.get(units[key] ?? DEFAULT_UNITS[key])?.[0] ?? NaN) ** power;
  }
  return size;
}

/** NaN for a unit that is unknown or of another dimension. */
function sizeOf(unit: string, dimension: Dimension): number {
  const left = { ...dimension };
  let size = 1;
  for (const factor of unit.split(/(?=[*/])/)) {
    const [name, exponent = '1'] = factor.replace(/^[*/]/, '').split('^');
    const known = UNITS.get(name);
    if (!known) return NaN;
    const power = (factor.startsWith('/') ? -1 : 1) * toNumber(exponent);
    size *= known[0] ** power;
    left[known[1]] = (left[known[1]] ?? 0) - power * (known[2] ?? 1);
  }
  return DIMENSIONS.every((key) => (left[key] ?? 0) === 0) ? size : NaN;
}
