import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import type { WorkerSettings } from '#cluster/settings.js';

/** For a container's health check. A worker listens on nothing unless it is asked to. */
@Injectable()
export class HealthServer implements OnModuleInit, OnModuleDestroy {
  private server?: Server;

  constructor(
    @Inject(SETTINGS) private readonly settings: WorkerSettings,
    private readonly link: RedisLink,
  ) {}

  async onModuleInit(): Promise<void> {
    if (this.settings.healthPort === undefined) return;
    this.server = createServer((request, response) => {
      const cause = this.link.condition.stall?.cause;
      const code = request.url !== '/health' ? 404 : this.link.up && !cause ? 200 : 503;
      response.writeHead(code, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ status: code === 200 ? 'ok' : 'error', cause }));
    });
    await once(this.server.listen(this.settings.healthPort, '127.0.0.1'), 'listening');
  }

  onModuleDestroy(): void {
    this.server?.close();
  }
}
