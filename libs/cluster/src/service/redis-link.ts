import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '#core/model/errors.js';
import { connectPatiently, connectPromptly, stored, StoreError } from '../store/connection.js';
import { inspectStore } from '../store/inspect.js';

const PROMPT_MILLISECONDS = 5000;

/** Errors that no waiting will mend. */
const REFUSALS = /^(WRONGPASS|NOAUTH|NOPERM|ERR (AUTH|DB index|invalid password))|certificate/i;

/** A service's connections to Redis, and whether Redis is there and fit for use. */
export class RedisLink {
  readonly patient: Redis;
  readonly prompt: Redis;
  private readonly logger = new Logger('Redis');
  private readonly events = new EventEmitter();
  /** Resolves when Redis has first passed its checks. */
  readonly checked = once(this.events, 'checked');
  /** Rejects when Redis turns out to be unfit. */
  readonly unfit = once(this.events, 'unfit').then(([error]) => Promise.reject(error as Error));
  /** Settles once the first attempt to reach Redis is over, however it went. */
  readonly tried = Promise.race([this.checked, this.unfit, once(this.events, 'away')]);
  private state: 'new' | 'up' | 'away' = 'new';
  private worked = false;

  constructor(url: string) {
    this.patient = connectPatiently(url);
    this.prompt = connectPromptly(url, PROMPT_MILLISECONDS)
      .on('ready', () => void this.check())
      .on('error', (error) => this.lose(error))
      .on('close', () => this.lose('the connection closed'));
  }

  get up(): boolean {
    return this.state === 'up';
  }

  /** Bounds the wait for something that uses the patient connection, as BullMQ does. */
  async promptly<T>(command: Promise<T>): Promise<T> {
    const timer = new AbortController();
    const late = sleep(PROMPT_MILLISECONDS, undefined, { signal: timer.signal }).then(() => {
      throw new StoreError('it does not answer');
    });
    try {
      return await Promise.race([stored(command), late]);
    } finally {
      timer.abort();
    }
  }

  close(): void {
    this.state = 'away';
    this.patient.disconnect();
    this.prompt.disconnect();
  }

  private async check(): Promise<void> {
    try {
      for (const warning of await inspectStore(this.prompt)) this.logger.warn(warning);
      this.state = 'up';
      this.worked = true;
      this.logger.log('connected');
      this.events.emit('checked');
    } catch (error) {
      this.lose(error);
      // A new connection brings a new check.
      this.prompt.disconnect(true);
    }
  }

  private lose(error: unknown): void {
    const cause = messageOf(error);
    // Once it has worked, a refusal may be a change of password that is half done.
    const refused = !this.worked && REFUSALS.test(cause);
    if (refused || error instanceof InputError) {
      this.events.emit('unfit', refused ? new InputError(`Redis cannot be used: ${cause}`) : error);
    } else if (this.state !== 'away') {
      this.logger.warn('Redis is away; trying again', { cause });
      this.events.emit('away');
    }
    this.state = 'away';
  }
}
