import type { VNode } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import type { BatchStatus } from '#cluster/wire/batch.js';
import { countOf } from '#formats/words/numbers.js';
import { shortName } from '#report/batch/labels.js';
import type { Profile } from '#report/profile.js';
import type { ScenarioPage, Waiting } from '#report/wire.js';
import { Card, PageHeading } from '#views/components/layout.js';
import { Loading, Notice } from '#views/components/states.js';
import { Badge, ProgressBar, StatusCounts } from '#views/components/status.js';
import { formatCount, formatDate } from '#views/format.js';
import { BatchView } from '#views/views/batch-view.js';
import { DeadEnd } from '../dead-end.js';
import { batchLink, go, useTitle } from '../route.js';
import { useFetched, useLive } from '../server/hooks.js';
import { insist } from '../server/outage.js';
import { BatchActions } from './actions.js';
import { useBatchData } from './load.js';
import { ScenarioDrawer } from './scenario-drawer.js';
import { timingOf } from './timing.js';

export function BatchPage({ id, scenario }: { id: string; scenario?: number }): VNode {
  const path = `/v1/batches/${id}`;
  const ended = ({ finishedAt }: BatchStatus): boolean => finishedAt !== undefined;
  const { value: status, error } = useLive(path, `${path}/events`, ended);
  useTitle(status?.name ?? 'Batch');
  if (error) return <DeadEnd title="This batch cannot be shown">{error}</DeadEnd>;
  if (!status) return <Loading what="the batch" />;
  const { name, state, done, total, counts, createdAt, options, warnings, waitingFor } = status;
  return (
    <>
      <PageHeading
        title={name}
        badge={<Badge status={state} />}
        note={`${countOf(total, 'scenario')} · method ${options.method} · submitted ${formatDate(createdAt)}`}
      >
        <BatchActions status={status} />
      </PageHeading>
      <div class="tally">
        <ProgressBar counts={counts} total={total} />
        <div class="apart">
          <StatusCounts counts={counts} />
          <span class="note">
            {!ended(status) && `${formatCount(done)} of ${formatCount(total)} · `}
            {timingOf(status)}
          </span>
        </div>
      </div>
      {waitingFor && <Notice tone="warning">This batch is waiting for {waitingFor}.</Notice>}
      {warnings.map((warning, k) => (
        <Notice key={k} tone="warning">
          {warning}
        </Notice>
      ))}
      <Results status={status} />
      {scenario !== undefined && <ScenarioDrawer key={scenario} batch={status} index={scenario} />}
    </>
  );
}

function Results({ status }: { status: BatchStatus }): VNode {
  const { id, sense, total } = status;
  const { value: loaded, error } = useBatchData(status);
  const known = useFetched<Profile>(`/dashboard/batches/${id}/profile`).value;
  const profile = useMemo(() => known ?? { sense, risky: true }, [known]);
  const onOpen = useCallback((index: number) => go(batchLink(id, index)), [id]);
  const solutionOf = useCallback(
    async (index: number, signal: AbortSignal) =>
      (await insist<ScenarioPage>(`/dashboard/batches/${id}/scenarios/${index}`, signal)).solution,
    [id],
  );
  if (error) return <Notice tone="error">The results cannot be shown: {error}</Notice>;
  if (!loaded) return <Loading what="the results" />;
  const { data, waiting, behind } = loaded;
  const ended = status.finishedAt !== undefined;
  return (
    <>
      {behind && ended && (
        <Notice>Loading the results: {countOf(data.rows.length, 'scenario')} so far…</Notice>
      )}
      {!ended && waiting.length > 0 && <WaitingCard status={status} waiting={waiting} />}
      {data.rows.length > 0 && <BatchView {...{ data, total, profile, onOpen, solutionOf }} />}
    </>
  );
}

function WaitingCard(props: { status: BatchStatus; waiting: readonly Waiting[] }): VNode {
  const { id, done, total } = props.status;
  const more = total - done - props.waiting.length;
  return (
    <Card title="Still to finish" note="Open one to watch its bounds close">
      <ul class="chips one-line">
        {props.waiting.map(({ index, name }) => (
          <li key={index}>
            <a class="button" href={batchLink(id, index)} title={name}>
              <span>{shortName(name)}</span>
            </a>
          </li>
        ))}
        {more > 0 && <li class="note">and {formatCount(more)} more</li>}
      </ul>
    </Card>
  );
}
