import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, codeOf } from '#batch/output/errors.js';
import { InputError } from '#core/model/errors.js';

/** Two servers on one folder would ruin its data. Returns the function that lets go of it. */
export function lockDataFolder(folder: string): () => void {
  const lock = join(folder, 'up.pid');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (!create(lock)) {
      const owner = Number(readFileSync(lock, 'utf8'));
      if (isAlive(owner)) {
        throw new Error(`process ${owner} is using it; if that is no genlp, remove ${lock}`);
      }
      writeFileSync(lock, String(process.pid));
    }
  } catch (error) {
    throw new InputError(`cannot keep data here: ${causeOf(error)}`, { file: folder });
  }
  return () => rmSync(lock, { force: true });
}

function create(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
