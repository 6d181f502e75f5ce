import type { Highs, InitOptions } from 'highs';

type Loader = (options: InitOptions) => Promise<Highs>;

const HEAP_BYTES = 2 ** 31;

let loading: Promise<Highs> | undefined;

/** This thread's instance of HiGHS. It is loaded at first use, as most solves never need it. */
export function loadHighs(): Promise<Highs> {
  return (loading ??= load());
}

/** After a trap the instance's memory cannot be trusted, so the next LP gets a new instance. */
export function discardHighs(): void {
  loading = undefined;
}

/** Within HiGHS a failed allocation is an abort with no reason, so it is known by the heap's size. */
export function isOutOfMemory(highs: Highs, error: unknown): boolean {
  const message = error instanceof Error ? error.message : '';
  if (message.startsWith('Aborted')) return highs.memoryBytes >= HEAP_BYTES / 2;
  return message.startsWith('Unable to allocate');
}

async function load(): Promise<Highs> {
  // The package's default export is mistyped under nodenext.
  const loader = (await import('highs')).default as unknown as Loader;
  const silent = (): void => undefined;
  return loader({ print: silent, printErr: silent });
}
