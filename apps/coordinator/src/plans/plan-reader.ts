import { Injectable } from '@nestjs/common';
import { RedisLink } from '#cluster/service/redis-link.js';
import { type Detail, listPlans, readPlan } from '#cluster/store/plans/plans.js';
import { PLAN_ID, type PlanStatus } from '#cluster/wire/plan.js';
import type { Page } from '../http/paging.js';
import { Lookout } from '../monitoring/lookout.js';

@Injectable()
export class PlanReader {
  constructor(
    private readonly link: RedisLink,
    private readonly lookout: Lookout,
  ) {}

  /** Throws a 404 where the plan is not there. */
  async status(id: string, ...details: Detail[]): Promise<PlanStatus> {
    const plan = await this.lookout.find('plan', async () =>
      PLAN_ID.test(id) ? readPlan(this.link.prompt, id, details) : undefined,
    );
    return (await this.lookout.withWaits([plan]))[0];
  }

  async list(page: Page): Promise<PlanStatus[]> {
    return this.lookout.withWaits(await listPlans(this.link.prompt, page));
  }
}
