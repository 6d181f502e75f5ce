import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** The models of a set that match, each with its `file`. Says so where the set is missing. */
export function modelsIn(set, names, only) {
  const folder = resolve(process.env.GENLP_DATA ?? '', set);
  if (!existsSync(folder)) {
    console.log(`\nThe ${set} models are left out: set GENLP_DATA to a folder that holds ${set}/.`);
    return [];
  }
  return names
    .filter((name) => only.test(name))
    .map((name) => ({ name, file: resolve(folder, `${name}.mps.gz`) }));
}
