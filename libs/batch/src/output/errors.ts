import { messageOf } from '#core/model/errors.js';

const CAUSES: Partial<Record<string, string>> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this system allows',
  EISDIR: 'it is a folder',
  ENOENT: 'its folder does not exist',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'its folder does not exist',
  EPERM: 'permission is denied',
  EPIPE: 'the pipe was closed by its reader',
  EROFS: 'the disk is read-only',
};

/** Results could not be written. What was written before is whole. */
export class OutputError extends Error {
  override readonly name = 'OutputError';

  constructor(target: string, cause: unknown) {
    super(`cannot write ${target}: ${causeOf(cause)}`, { cause });
  }
}

/** A system error in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}
