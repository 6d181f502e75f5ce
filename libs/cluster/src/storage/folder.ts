import { mkdir, open, readdir, readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf } from '#batch/output/errors.js';
import type { Storage } from './storage.js';

/** A folder that every service can reach. Nobody reads a file before Redis names it. */
export class FolderStorage implements Storage {
  constructor(private readonly root: string) {}

  async create(): Promise<void> {
    await mkdir(this.root, { recursive: true });
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const path = join(this.root, key);
    // Only the last folder: where a share is not mounted, nothing is to land on the local disk.
    const isNew = await mkdir(dirname(path)).then(() => true, unless('EEXIST'));
    await sync(path, bytes);
    await sync(dirname(path));
    if (isNew) await sync(dirname(dirname(path)));
  }

  get(key: string): Promise<Buffer | undefined> {
    return readFile(join(this.root, key)).catch(unless('ENOENT'));
  }

  async folders(folder: string): Promise<string[]> {
    const entries = await readdir(join(this.root, folder), { withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  }

  removeFolder(folder: string): Promise<void> {
    return rm(join(this.root, folder), { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Writes a file through to the disk, or without bytes a folder's list of names. */
async function sync(path: string, bytes?: Uint8Array): Promise<void> {
  const file = await open(path, bytes ? 'w' : 'r');
  try {
    // Not writeFile, whose small pieces would each wait for a turn of a solving thread's event loop.
    for (let done = 0; bytes && done < bytes.length;) {
      done += (await file.write(bytes, done)).bytesWritten;
    }
    // Some file systems cannot sync a folder.
    await (bytes ? file.sync() : file.sync().catch(() => undefined));
  } finally {
    await file.close();
  }
}

function unless(code: string): (error: unknown) => undefined {
  return (error) => {
    if (codeOf(error) !== code) throw error;
  };
}
