/** The bucket, and the prefix without its slashes. */
export const S3_URL = /^s3:\/\/([^/\s:@]+)(?:\/+(.*?)\/*)?$/;

/** Where blocks are kept outside Redis. A key is a path of names that we make, with slashes. */
export interface Storage {
  /** Makes its root, where that is ours to make. */
  create(): Promise<void>;
  /** Resolves once the bytes would survive a crash. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** Undefined where there is no such key. */
  get(key: string): Promise<Buffer | undefined>;
  /** The names of the folders in a folder. */
  folders(folder: string): Promise<string[]>;
  removeFolder(folder: string): Promise<void>;
}
