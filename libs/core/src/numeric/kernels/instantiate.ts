export interface Memory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): number;
}

// TypeScript declares WebAssembly only with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => Memory;
};

export const PAGE = 65536;
export const MOST_PAGES = 65536;

const compiled = new Map<string, object>();

/**
 * The memory is `shared`, so that growing it leaves earlier views of it valid. With `fixedBytes` it
 * is not, and is quicker to copy to and from. It then cannot grow: that would detach a buffer, after
 * which V8 checks every typed array of the thread at every use.
 */
export function instantiateModule(
  base64: string,
  { imports, fixedBytes }: { imports?: object; fixedBytes?: number } = {},
): { exports: unknown; memory: Memory } {
  let module = compiled.get(base64);
  if (!module)
    compiled.set(base64, (module = new WebAssembly.Module(Buffer.from(base64, 'base64'))));
  const pages = fixedBytes && Math.ceil(fixedBytes / PAGE);
  const memory = new WebAssembly.Memory({
    initial: pages ?? 4,
    maximum: pages ?? MOST_PAGES,
    shared: !pages,
  });
  return {
    exports: new WebAssembly.Instance(module, { ...imports, env: { memory } }).exports,
    memory,
  };
}

/** An instance traps where it needs more memory than it can have. It is of no use after that. */
export function isInstanceFull(error: unknown): boolean {
  return error instanceof Error && error.name === 'RuntimeError' && error.message === 'unreachable';
}
