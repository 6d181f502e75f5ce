/** Pages grow or shrink toward this size, so that memory is flat for any size of result. */
const PAGE_BYTES = 2_000_000;
const FIRST_PAGE = 4;
const LARGEST_PAGE = 4000;

/** The items of the indexes from `from` up to `to`. The next page is read while one is being sent. */
export async function* pages<Item>(
  from: number,
  to: number,
  read: (indexes: number[]) => Promise<(Item | undefined)[]>,
  sizeOf: (item: Item) => number,
): AsyncGenerator<Item[]> {
  let [first, length, largest] = [from, FIRST_PAGE, 0];
  function readNext(): Promise<(Item | undefined)[]> | undefined {
    if (first >= to) return undefined;
    const page = read(Array.from({ length: Math.min(length, to - first) }, (_, n) => first + n));
    first += length;
    // The reader may have gone before it would meet this failure.
    page.catch(() => undefined);
    return page;
  }
  for (let next = readNext(); next;) {
    const items = (await next).filter((item) => item !== undefined);
    for (const item of items) largest = Math.max(largest, sizeOf(item));
    length = Math.min(LARGEST_PAGE, 4 * length, Math.ceil(PAGE_BYTES / largest));
    next = readNext();
    if (items.length > 0) yield items;
  }
}
