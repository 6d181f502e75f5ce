type Value = number | string | undefined;

/** Rows with no value come last either way. */
export function sortRows<T>(
  rows: readonly T[],
  valueOf: (row: T) => Value,
  descending: boolean,
): T[] {
  const sign = descending ? -1 : 1;
  return rows
    .map((row) => ({ row, key: keyOf(valueOf(row)) }))
    .sort(({ key: a }, { key: b }) => {
      if (a === b) return 0;
      if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
      return a < b ? -sign : sign;
    })
    .map(({ row }) => row);
}

/** Puts "week 2" before "week 10", at a fraction of the cost of a collator. */
function keyOf(value: Value): Value {
  if (typeof value !== 'string') return value;
  return value
    .toLowerCase()
    .replace(
      /(\d+)(\.\d+)?/g,
      (_, whole: string, part = '') => `${whole.padStart(12, '0')}${part}`,
    );
}
