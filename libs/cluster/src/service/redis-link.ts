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
  /** Resolves when Redis has first passed its checks. */
  readonly checked: Promise<void>;
  /** Resolves once the first attempt to reach Redis is over, however it went. */
  readonly tried: Promise<void>;
  /** Rejects when Redis turns out to be unfit. */
  readonly unfit: Promise<never>;
  up = false;
  private worked = false;
  private reported = false;
  private readonly logger = new Logger('Redis');

  constructor(url: string) {
    this.patient = connectPatiently(url);
    this.prompt = connectPromptly(url, PROMPT_MILLISECONDS);
    let pass: () => void;
    let miss: () => void;
    let refuse: (error: Error) => void;
    this.checked = new Promise((resolve) => (pass = resolve));
    this.unfit = new Promise((_, reject) => (refuse = reject));
    const missed = new Promise<void>((resolve) => (miss = resolve));
    this.tried = Promise.race([this.checked, missed, this.unfit]);
    const onError = (error: unknown): void => {
      if (error instanceof InputError) return refuse(error);
      // Once it has worked, a refusal may be a change of password that is half done.
      if (!this.worked && REFUSALS.test(messageOf(error))) {
        return refuse(new InputError(`Redis cannot be used: ${messageOf(error)}`));
      }
      this.reportLoss(messageOf(error));
      miss();
    };
    this.prompt
      .on('ready', () => void this.check().then(pass, onError))
      .on('error', onError)
      .on('close', () => this.up && this.reportLoss('the connection closed'));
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
    this.up = false;
    this.patient.disconnect();
    this.prompt.disconnect();
  }

  private async check(): Promise<void> {
    try {
      for (const warning of await inspectStore(this.prompt)) this.logger.warn(warning);
    } catch (error) {
      // A new connection brings a new check.
      this.prompt.disconnect(true);
      throw error;
    }
    this.up = this.worked = true;
    this.reported = false;
    this.logger.log('connected');
  }

  private reportLoss(cause: string): void {
    this.up = false;
    if (!this.reported) this.logger.warn('Redis is away; trying again', { cause });
    this.reported = true;
  }
}
