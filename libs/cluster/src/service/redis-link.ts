import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '#core/model/errors.js';
import type { ServiceSettings } from '../settings.js';
import { Blocks } from '../store/blocks.js';
import { connectPatiently, connectPromptly } from '../store/connection.js';
import { stored, StoreError } from '../store/errors.js';
import { OldServices } from '../store/inspect.js';
import { Condition } from './condition.js';
import { Inspector } from './inspector.js';
import { repeat } from './repeat.js';

const PROMPT_MILLISECONDS = 5000;

/** Errors that no waiting will mend. */
const REFUSALS =
  /^(WRONGPASS|NOAUTH|NOPERM|ERR (AUTH|DB index|invalid password))|certificate|Last error: (WRONGPASS|NOAUTH)/i;

/** A service's connections to Redis, and whether Redis is there and fit for use. */
export class RedisLink {
  readonly patient: Redis;
  readonly prompt: Redis;
  /** On the prompt connection. */
  readonly blocks: Blocks;
  /** The milliseconds between a service's looks at Redis, and between its signs of life. */
  readonly beat: number;
  readonly condition = new Condition();
  private readonly logger = new Logger('Redis');
  private readonly events = new EventEmitter();
  /** Resolves when Redis has first passed its checks. */
  readonly checked = once(this.events, 'checked');
  /** Rejects when Redis turns out to be unfit. */
  readonly unfit = once(this.events, 'unfit').then(([error]) => Promise.reject(error as Error));
  /** Settles once the first attempt to reach Redis is over, however it went. */
  readonly tried = Promise.race([this.checked, this.unfit, once(this.events, 'away')]);
  private readonly inspector: Inspector;
  private readonly stopLooking: () => void;
  private state: 'new' | 'up' | 'away' = 'new';
  private worked = false;

  constructor(settings: ServiceSettings) {
    this.patient = connectPatiently(settings.redis);
    this.prompt = connectPromptly(settings.redis, PROMPT_MILLISECONDS)
      .on('ready', () => void this.check())
      .on('error', (error) => this.lose(error))
      .on('close', () => this.lose('the connection closed'));
    this.blocks = new Blocks(this.prompt, settings.storage);
    this.inspector = new Inspector(this.blocks, this.condition, 'port' in settings);
    // Three to a lease, but often enough for the dashboard.
    this.beat = 1000 * Math.min(2, Math.max(0.5, settings.lease / 3));
    this.stopLooking = repeat(this.beat, () => this.look());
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
    this.stopLooking();
    this.patient.disconnect();
    this.prompt.disconnect();
  }

  private async check(): Promise<void> {
    try {
      await this.inspector.inspect();
      this.state = 'up';
      this.worked = true;
      if (!this.inspector.isReplica) this.logger.log('connected');
      this.events.emit('checked');
    } catch (error) {
      this.lose(error);
      // A new connection brings a new check.
      this.prompt.disconnect(true);
    }
  }

  private async look(): Promise<void> {
    if (!this.up) return;
    await this.inspector.look().catch((error: unknown) => {
      if (error instanceof InputError) this.lose(error);
    });
  }

  private lose(error: unknown): void {
    const cause = messageOf(error);
    // Once it has worked, a refusal may be a change of password that is half done.
    const refused = !this.worked && REFUSALS.test(cause);
    if (refused || error instanceof InputError) {
      this.events.emit('unfit', refused ? new InputError(`Redis cannot be used: ${cause}`) : error);
    } else if (this.state !== 'away' && !this.inspector.isReplica) {
      if (error instanceof OldServices) {
        this.logger.warn('waiting for the services of the earlier release to stop');
      } else this.logger.warn('Redis is away; trying again', { cause });
      this.events.emit('away');
    }
    this.state = 'away';
  }
}
