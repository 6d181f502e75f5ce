import {
  HttpException,
  Inject,
  Injectable,
  Logger,
  type OnApplicationShutdown,
} from '@nestjs/common';
import { Queues } from '#cluster/queues/queues.js';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { openTasks } from '#cluster/store/batches.js';
import { countThreads } from '#cluster/store/members.js';
import { ServicePool } from '#cluster/threads.js';
import type { Accepted } from '#cluster/wire/submission.js';
import type { Kind } from './application.js';
import type { IntakeCalls } from './thread.js';

const ENTRY = new URL('thread.js', import.meta.url);
/** More than one, so that a small batch need not wait while a huge one is read. */
const THREADS = 3;

/** Takes batches and plans in. Reading one can take seconds, so threads do it. */
@Injectable()
export class Intake implements OnApplicationShutdown {
  private readonly logger = new Logger(Intake.name);
  private readonly pool: ServicePool<IntakeCalls>;

  constructor(
    @Inject(SETTINGS) private readonly settings: CoordinatorSettings,
    private readonly link: RedisLink,
    private readonly queues: Queues,
  ) {
    this.pool = new ServicePool<IntakeCalls>(ENTRY, settings, THREADS).warm();
  }

  async take(kind: Kind, body: Uint8Array, key?: string): Promise<Accepted> {
    const { maxScenarios, maxQueued, retention } = this.settings;
    const answer = await this.pool.call('admit', {
      kind,
      body,
      key,
      maxScenarios,
      maxQueued,
      retention,
    });
    if ('statusCode' in answer) throw new HttpException(answer.message, answer.statusCode);
    this.logger.log(`accepted a ${kind}`, { [kind]: answer.id, total: answer.total });
    // It is safe by now. Should this fail, the janitor will queue its jobs.
    await this.dispatch(kind, answer.id).catch(() => undefined);
    return answer;
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }

  private async dispatch(kind: Kind, id: string): Promise<void> {
    if (kind === 'plan') return this.queues.dispatchPlans([id]);
    await countThreads(this.link.prompt);
    await this.queues.dispatch(await openTasks(this.link.prompt, id));
  }
}
