import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A path within the package, wherever it is installed. */
export function packagePath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve('genlp/package.json')), ...parts);
}

/** A file or folder of what scripts/build-web.js bundles. */
export function bundlePath(name: string): string {
  return packagePath('dist', 'web', name);
}
