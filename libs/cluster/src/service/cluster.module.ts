import { BullModule } from '@nestjs/bullmq';
import { type DynamicModule, Module } from '@nestjs/common';
import { GatedWorker } from '../queues/gated-worker.js';
import { QUEUE_OPTIONS, QUEUES } from '../queues/jobs.js';
import { Queues } from '../queues/queues.js';
import type { ServiceSettings } from '../settings.js';
import { QUEUE_PREFIX } from '../store/keys.js';
import type { Role } from '../store/members.js';
import { Presence } from './presence.js';
import { RedisLink } from './redis-link.js';

/** The token under which a service's settings are injected. */
export const SETTINGS = Symbol('settings');

/** What both services stand on: their settings, Redis and the queues. */
@Module({})
export class ClusterModule {
  static forService(role: Role, settings: ServiceSettings, link: RedisLink): DynamicModule {
    BullModule.workerClass = GatedWorker;
    const queues = BullModule.registerQueue(...Object.values(QUEUES).map((name) => ({ name })));
    const root = { connection: link.patient, prefix: QUEUE_PREFIX, ...QUEUE_OPTIONS };
    return {
      module: ClusterModule,
      global: true,
      imports: [BullModule.forRoot(root), queues],
      providers: [
        { provide: SETTINGS, useValue: settings },
        { provide: RedisLink, useValue: link },
        { provide: Presence, useValue: new Presence(role, settings, link) },
        Queues,
      ],
      exports: [SETTINGS, RedisLink, Presence, Queues],
    };
  }
}
