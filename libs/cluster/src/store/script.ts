import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';
import { messageOf } from '#core/model/errors.js';
import { stored } from './errors.js';
import { KEYS } from './keys.js';

export type Argument = string | number | Buffer;
export type Command = [name: string, ...args: Argument[]];

/** Every script sees Redis's own clock, in milliseconds. */
const PREAMBLE = `
local call = redis.call
local function now()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end`;

/** One atomic change of state, in Lua. It touches only the keys that it declares, by `names`. */
export class Script<Reply> {
  private readonly source: string;
  private readonly hash: string;

  constructor(names: readonly string[], body: string) {
    this.source = `${PREAMBLE}\nlocal ${names.join(', ')} = unpack(KEYS)\n${body}`;
    this.hash = createHash('sha1').update(this.source).digest('hex');
  }

  /** `first` is done in the same step. It is for large values, which Lua would copy twice. */
  run(redis: Redis, keys: string[], args: Argument[], first?: Command): Promise<Reply> {
    const words = [keys.length, ...keys, ...args];
    const reply = first ? this.after(redis, first, words) : this.alone(redis, words);
    return stored(reply as Promise<Reply>);
  }

  private async alone(redis: Redis, words: Argument[]): Promise<unknown> {
    try {
      return await redis.call('EVALSHA', [this.hash, ...words]);
    } catch (error) {
      if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
      return redis.call('EVAL', [this.source, ...words]);
    }
  }

  private async after(redis: Redis, [name, ...args]: Command, words: Argument[]): Promise<unknown> {
    const both = redis
      .multi()
      .call(name, args)
      .call('EVAL', [this.source, ...words]);
    const replies = await both.exec().catch((error: unknown) => {
      // The transaction's own error only says that there was another.
      throw (error as { previousErrors?: Error[] }).previousErrors?.at(0) ?? (error as Error);
    });
    const failure = replies?.find(([error]) => error)?.[0];
    if (failure) throw failure;
    return replies?.[1][1];
  }
}

/** A script that sees the shared keys. */
export function script<Reply>(body: string): (redis: Redis, args?: Argument[]) => Promise<Reply> {
  const made = new Script<Reply>(Object.keys(KEYS), body);
  return (redis, args = []) => made.run(redis, Object.values(KEYS), args);
}
