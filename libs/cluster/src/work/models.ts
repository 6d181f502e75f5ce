import type { Redis } from 'ioredis';
import type { TermPlugin } from '#core/model/terms/custom.js';
import { compileModel } from '#formats/compile.js';
import type { CompiledModel } from '#formats/types.js';
import { ClaimLost } from '../store/errors.js';
import { readModel } from '../store/models.js';
import { Cache } from './cache.js';

/** How many models, and how many batches' warm states, one thread keeps. */
export const CACHE_SIZE = 4;

/** A thread's compiled models, by the hashes of their sources. */
export class Models {
  private readonly cache = new Cache<CompiledModel>(CACHE_SIZE);

  constructor(
    private readonly redis: Redis,
    private readonly plugins: TermPlugin[],
  ) {}

  get(hash: string): Promise<CompiledModel> {
    return this.cache.get(hash, async () => {
      const source = await readModel(this.redis, hash);
      if (!source) throw new ClaimLost('the batch has been removed');
      return compileModel(source, { plugins: this.plugins });
    });
  }
}
