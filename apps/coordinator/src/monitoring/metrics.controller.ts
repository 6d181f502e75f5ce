import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiProduces } from '@nestjs/swagger';
import { AggregatorRegistry, collectDefaultMetrics, Registry } from 'prom-client';
import { Queues } from '#cluster/queues/queues.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import { readReset } from '#cluster/store/inspect.js';
import { readMembers } from '#cluster/store/members.js';
import { readPlanTotals } from '#cluster/store/plans/plans.js';
import { readTotals, type Totals } from '#cluster/store/totals.js';
import { STALL_CAUSES } from '#cluster/wire/stall.js';
import { Lookout } from './lookout.js';

interface Value {
  readonly value: number;
  readonly labels: Record<string, string | number>;
  readonly metricName?: string;
}

/** A metric as prom-client writes it in JSON, which is its way in for values counted elsewhere. */
function metric(type: string, name: string, help: string, values: Value[]): object {
  return { type, name: `genlp_${name}`, help, values, aggregator: 'first' };
}

/** The `genlp_` figures are the whole cluster's, so every coordinator gives the same. */
@Controller('metrics')
export class MetricsController {
  private readonly process = new Registry();

  constructor(
    private readonly link: RedisLink,
    private readonly queues: Queues,
    private readonly lookout: Lookout,
  ) {
    collectDefaultMetrics({ register: this.process });
  }

  @Get()
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ summary: 'Metrics for Prometheus' })
  @ApiProduces('text/plain')
  async read(): Promise<string> {
    const cluster = AggregatorRegistry.aggregate([await this.clusterMetrics()]);
    return `${await cluster.metrics()}\n${await this.process.metrics()}`;
  }

  private async clusterMetrics(): Promise<object[]> {
    const redis = this.link.prompt;
    const [totals, plans, members, depths, stall, resetAt] = await Promise.all([
      readTotals(redis),
      readPlanTotals(redis),
      readMembers(redis),
      this.queues.depths(),
      this.lookout.stall(),
      readReset(redis),
    ]);
    const jobs = Object.entries(depths).flatMap(([queue, depth]) =>
      Object.entries(depth).map(([state, value]) => ({ value, labels: { queue, state } })),
    );
    const byStatus = (counts: readonly { status: string; count: number }[]): Value[] =>
      counts.map(({ status, count }) => ({ value: count, labels: { status } }));
    const one = (value: number): Value[] => [{ value, labels: {} }];
    const stalls = STALL_CAUSES.map((cause) => ({
      value: +(cause === stall?.cause),
      labels: { cause },
    }));
    const reset = one(resetAt ? Date.parse(resetAt) / 1000 : 0);
    return [
      metric('gauge', 'stalled', 'Whether work cannot go on, by cause.', stalls),
      metric('gauge', 'store_reset_timestamp_seconds', 'When Redis lost its data, or 0.', reset),
      metric('gauge', 'queue_jobs', 'Jobs, by queue and state.', jobs),
      metric('gauge', 'workers', 'Live workers.', one(members.worker.length)),
      metric('gauge', 'scenarios_pending', 'Scenarios without a result.', one(totals.pending)),
      metric('counter', 'scenarios_total', 'Results, by status.', byStatus(totals.counts)),
      metric('histogram', 'solve_seconds', 'The time to solve a scenario.', histogramOf(totals)),
      metric('gauge', 'plans_open', 'Plans that have not ended.', one(plans.open)),
      metric('counter', 'plans_total', 'Ended plans, by status.', byStatus(plans.counts)),
      metric('counter', 'plan_cycles_total', "Plans' checkpointed cycles.", one(plans.cycles)),
    ];
  }
}

function histogramOf({ times, seconds }: Totals): Value[] {
  const buckets = times.map(({ seconds: end, count }) => ({
    metricName: 'genlp_solve_seconds_bucket',
    labels: { le: end === Infinity ? '+Inf' : end },
    value: count,
  }));
  return [
    ...buckets,
    { metricName: 'genlp_solve_seconds_sum', labels: {}, value: seconds },
    { metricName: 'genlp_solve_seconds_count', labels: {}, value: times[times.length - 1].count },
  ];
}
