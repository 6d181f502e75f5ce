import type { VNode } from 'preact';
import type { Overview } from '#cluster/wire/overview.js';
import { countOf } from '#formats/words/numbers.js';
import { Icon } from '#views/components/icon.js';
import { PageHeading, type Stat, Stats } from '#views/components/layout.js';
import { Loading, Notice } from '#views/components/states.js';
import { formatCount, formatDate, formatFigure } from '#views/format.js';
import { SUBMIT, useTitle } from '../route.js';
import { useLive } from '../server/hooks.js';
import { BatchesCard } from './batches-card.js';
import { LoadCards } from './load-cards.js';
import { PlansCard } from './plans-card.js';
import { WorkersCard } from './workers-card.js';

export function OverviewPage(): VNode {
  useTitle('Overview');
  const { value: overview, error } = useLive<Overview>('/v1/overview', '/v1/overview/events');
  return (
    <>
      <PageHeading title="Overview">
        <a class="button primary" href={SUBMIT}>
          <Icon name="plus" />
          New batch
        </a>
      </PageHeading>
      {error && <Notice tone="error">{error}</Notice>}
      {!error && !overview && <Loading what="the cluster" />}
      {overview && (
        <>
          <Troubles {...overview} />
          <Stats items={figuresOf(overview)} />
          <PlansCard />
          <BatchesCard />
          <LoadCards history={overview.history} />
          <WorkersCard workers={overview.workers} />
        </>
      )}
    </>
  );
}

function Troubles({ stall, pending, resetAt }: Overview): VNode {
  return (
    <>
      {stall?.cause === 'no-worker' && pending > 0 && (
        <Notice tone="warning">Scenarios are waiting, and no worker is running.</Notice>
      )}
      {stall && stall.cause !== 'no-worker' && (
        <Notice tone="error">The cluster is waiting for {stall.waitingFor}.</Notice>
      )}
      {resetAt && (
        <Notice tone="warning">
          The store was reset on {formatDate(resetAt)}, and lost the batches and plans that it had.
        </Notice>
      )}
    </>
  );
}

function figuresOf({ workers, queues, pending, history }: Overview): Stat[] {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const threads = countOf(sum(workers.map((worker) => worker.threads)), 'thread');
  const depths = Object.values(queues);
  return [
    {
      label: 'Workers',
      value: formatCount(workers.length),
      note: `${sum(workers.map(({ busy }) => busy))} of ${threads} busy`,
    },
    { label: 'Scenarios to solve', value: formatCount(pending), note: 'over all batches' },
    {
      label: 'Throughput',
      value: formatFigure(history.at(-1)?.throughput ?? 0, 3),
      note: 'scenarios a second',
    },
    {
      label: 'Jobs waiting',
      value: formatCount(sum(depths.map(({ waiting }) => waiting))),
      note: `${formatCount(sum(depths.map(({ active }) => active)))} active`,
    },
  ];
}
