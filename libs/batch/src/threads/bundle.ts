// Loading a few hundred modules takes longer than a small job, and each thread would do it again. So the
// build joins each entry's modules into one script, and keeps V8's bytecode for it beside it.
import { createRequire } from 'node:module';

/** What a bundle's script evaluates to. `import()` cannot be cached, so it is passed in. */
type Bundle = (
  require: NodeJS.Require,
  url: string,
  importModule: (specifier: string) => Promise<unknown>,
) => void;

/** Bytecode from another version of Node is turned down by V8, which then compiles the script. */
export function runBundle(script: URL): void {
  const require = createRequire(script);
  // Importing these would also load all that they offer lazily.
  const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
  const { Script } = require('node:vm') as typeof import('node:vm');
  const cache = new URL(`${script.href}.cache`);
  const compiled = new Script(readFileSync(script, 'utf8'), {
    filename: script.href,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  (compiled.runInThisContext() as Bundle)(require, script.href, (specifier) => import(specifier));
}
