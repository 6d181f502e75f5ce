import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import type { ServiceSettings } from '../settings.js';
import { announceMember, removeMember, type Role } from '../store/members.js';
import type { RedisLink } from './redis-link.js';
import { repeat } from './repeat.js';

/** Tells the overview that this service lives, and how busy it is. */
export class Presence implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly identity = {
    id: randomUUID(),
    host: hostname(),
    pid: process.pid,
    startedAt: new Date().toISOString(),
  };
  private readonly pools: { readonly busy: number }[] = [];
  private stop?: () => void;

  constructor(
    private readonly role: Role,
    private readonly settings: ServiceSettings,
    private readonly link: RedisLink,
  ) {}

  watch(pool: { readonly busy: number }): void {
    this.pools.push(pool);
  }

  async onApplicationBootstrap(): Promise<void> {
    this.stop = repeat(this.link.beat, () => this.announce());
    await this.announce();
  }

  async onModuleDestroy(): Promise<void> {
    this.stop?.();
    await removeMember(this.link.prompt, this.identity.id).catch(() => undefined);
  }

  private async announce(): Promise<void> {
    const { up, condition, prompt } = this.link;
    const { stall } = condition;
    if (!up || stall?.cause === 'redis-read-only') return;
    const { threads, lease } = this.settings;
    const working = this.pools.reduce((sum, pool) => sum + pool.busy, 0);
    const { user, system } = process.cpuUsage();
    const load = {
      threads,
      busy: Math.min(working, threads),
      memoryBytes: process.memoryUsage.rss(),
      cpuSeconds: (user + system) / 1e6,
    };
    const member = { role: this.role, ...this.identity, ...load, stall };
    // It is the one write of a service that is idle, and so shows a Redis that takes none.
    await announceMember(prompt, member, lease + 1).catch((error: unknown) =>
      condition.meet(error),
    );
  }
}
