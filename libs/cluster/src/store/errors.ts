import { messageOf } from '#core/model/errors.js';

/** Redis is away, or refused a command. */
export class StoreError extends Error {
  override readonly name: string = 'StoreError';

  constructor(cause: unknown, part = 'Redis') {
    super(`${part} is not available: ${messageOf(cause)}`, { cause });
  }
}

/** The folder or the bucket fails. */
export class StorageError extends StoreError {
  override readonly name = 'StorageError';

  constructor(cause: unknown) {
    super(cause, 'the storage');
  }
}

/** The task is no longer this owner's: another has it, or it is done, or its batch has ended. */
export class ClaimLost extends Error {
  override readonly name = 'ClaimLost';
}

/** Gives any failure of a command as a StoreError, so that it is never laid to a model. */
export async function stored<T>(command: Promise<T>): Promise<T> {
  try {
    return await command;
  } catch (error) {
    throw new StoreError(error);
  }
}
