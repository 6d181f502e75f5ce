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

/** Growing a `shared` memory leaves earlier views of it valid, but copies in and out of it are slower. */
export function instantiateModule(
  base64: string,
  { imports = {}, shared = true } = {},
): { exports: unknown; memory: Memory } {
  let module = compiled.get(base64);
  if (!module)
    compiled.set(base64, (module = new WebAssembly.Module(Buffer.from(base64, 'base64'))));
  const memory = new WebAssembly.Memory({ initial: 4, maximum: MOST_PAGES, shared });
  return {
    exports: new WebAssembly.Instance(module, { ...imports, env: { memory } }).exports,
    memory,
  };
}

/** An instance traps where it needs more memory than it can have. It is of no use after that. */
export function isInstanceFull(error: unknown): boolean {
  return error instanceof Error && error.name === 'RuntimeError' && error.message === 'unreachable';
}
