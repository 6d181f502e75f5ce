import { InputError, type InputPlace } from '#core/model/errors.js';

/** Each limit on input: the most allowed, and what is counted. docs/reference/files.md states them. */
export const LIMITS = {
  fileBytes: { most: 256 * 2 ** 20, of: 'bytes in a file, after unzipping' },
  yamlBytes: { most: 32 * 2 ** 20, of: 'bytes of YAML (write a larger model as JSON or MPS)' },
  lineBytes: { most: 64 * 2 ** 20, of: 'bytes in one scenario or row' },
  rowCells: { most: 1_000_000, of: 'cells in one row' },
  jsonMaps: { most: 6_000_000, of: 'maps in a JSON text' },
  nesting: { most: 64, of: 'levels of nesting' },
  aliasedValues: { most: 10_000_000, of: 'values repeated by YAML aliases' },
  variables: { most: 5_000_000, of: 'variables' },
  constraints: { most: 5_000_000, of: 'constraints' },
  nonZeros: { most: 50_000_000, of: 'non-zeros in a matrix' },
  denseSize: { most: 5_000, of: 'variables in a covariance matrix' },
  tableCells: { most: 30_000_000, of: 'cells in a table that is held in memory' },
  sweep: { most: 100_000_000, of: 'scenarios from sweeps' },
  sample: { most: 100_000_000, of: 'scenarios in a sample' },
  listed: { most: 10_000_000, of: 'scenarios listed from SMPS files' },
} as const;

export type Limit = keyof typeof LIMITS;

export function overLimit(limit: Limit, place?: InputPlace): InputError {
  const { most, of } = LIMITS[limit];
  const figure = most.toLocaleString('en');
  return new InputError(`over the limit of ${figure} ${of}`, place);
}

/** Call it before allocating for `count` things. */
export function checkLimit(limit: Limit, count: number, place?: InputPlace): void {
  if (count > LIMITS[limit].most) throw overLimit(limit, place);
}
