import { codeOf } from '#batch/output/errors.js';
import { messageOf } from '#core/model/errors.js';
import { StorageError } from '../store/errors.js';
import { FolderStorage } from './folder.js';
import { S3_URL, type Storage } from './storage.js';

/** Gives any failure as a StorageError, so that it is never laid to a model. */
export function openStorage(setting: string): Storage {
  let opened: Promise<Storage> | undefined;
  const use = <T>(call: (storage: Storage) => Promise<T>): Promise<T> =>
    (opened ??= load(setting)).then(call).catch((error: unknown) => {
      // Where a name has several addresses, only the error's code says what they did.
      throw new StorageError(messageOf(error) || codeOf(error));
    });
  return {
    create: () => use((storage) => storage.create()),
    put: (key, bytes) => use((storage) => storage.put(key, bytes)),
    get: (key) => use((storage) => storage.get(key)),
    folders: (folder) => use((storage) => storage.folders(folder)),
    removeFolder: (folder) => use((storage) => storage.removeFolder(folder)),
  };
}

/** The S3 client is loaded only by threads that use it. */
async function load(setting: string): Promise<Storage> {
  const [, bucket, prefix] = S3_URL.exec(setting) ?? [];
  if (!bucket) return new FolderStorage(setting);
  return new (await import('./s3.js')).S3Storage(bucket, prefix ? `${prefix}/` : '');
}
