/** The most scenarios that one request may name. */
export const MOST_INDEXES = 4000;
/** So that the address stays well within what servers and proxies take. */
const MOST_CHARACTERS = 6000;

/** Such as "0-15,32,40-99": as many of the ascending `indexes`, from the first on, as fit. */
export function writeRanges(indexes: readonly number[]): string {
  const end = Math.min(indexes.length, MOST_INDEXES);
  let text = '';
  for (let k = 0; k < end && text.length < MOST_CHARACTERS; k++) {
    const first = indexes[k];
    while (k + 1 < end && indexes[k + 1] === indexes[k] + 1) k++;
    text += `,${first}${indexes[k] === first ? '' : `-${indexes[k]}`}`;
  }
  return text.slice(1);
}

/** Undefined unless the ranges are well formed, ascending and within the limit. */
export function readRanges(text: string): number[] | undefined {
  const indexes: number[] = [];
  for (const range of text.split(',')) {
    if (!/^\d{1,12}(-\d{1,12})?$/.test(range)) return undefined;
    const [first, last = first] = range.split('-').map(Number);
    const ascending = first > (indexes.at(-1) ?? -1) && last >= first;
    if (!ascending || indexes.length + last - first >= MOST_INDEXES) return undefined;
    for (let index = first; index <= last; index++) indexes.push(index);
  }
  return indexes;
}
