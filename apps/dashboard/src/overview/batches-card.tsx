import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BatchStatus } from '#cluster/wire/batch.js';
import { Card } from '#views/components/layout.js';
import { Empty, Loading, Notice } from '#views/components/states.js';
import { Badge, ProgressBar, StatusCounts } from '#views/components/status.js';
import { formatCount, formatDate } from '#views/format.js';
import { timingOf } from '../batch/timing.js';
import { batchLink, SUBMIT } from '../route.js';
import { useLive } from '../server/hooks.js';

const PAGE = 8;

export function BatchesCard(): VNode {
  const [offset, setOffset] = useState(0);
  // One more than a page tells whether there are older ones.
  const query = `?limit=${PAGE + 1}&offset=${offset}`;
  const { value, error } = useLive<BatchStatus[]>(
    `/v1/batches${query}`,
    `/v1/batches/events${query}`,
  );
  const older = value !== undefined && value.length > PAGE;
  const tools = (offset > 0 || older) && (
    <>
      <button class="button" disabled={offset === 0} onClick={() => setOffset(offset - PAGE)}>
        Newer
      </button>
      <button class="button" disabled={!older} onClick={() => setOffset(offset + PAGE)}>
        Older
      </button>
    </>
  );
  return (
    <Card title="Batches" tools={tools}>
      {error && <Notice tone="error">{error}</Notice>}
      {!error && !value && <Loading what="the batches" />}
      {value?.length === 0 && (
        <Empty title={offset === 0 ? 'No batches yet' : 'No older batches'}>
          Send a model with its scenarios, or try an example.
          <a class="button" href={SUBMIT}>
            Submit a batch
          </a>
        </Empty>
      )}
      <ul class="batches">
        {value?.slice(0, PAGE).map((batch) => (
          <BatchLine key={batch.id} batch={batch} />
        ))}
      </ul>
    </Card>
  );
}

function BatchLine({ batch }: { batch: BatchStatus }): VNode {
  const { id, name, state, counts, done, total, createdAt } = batch;
  return (
    <li>
      <div>
        <a class="link" href={batchLink(id)} title={name}>
          {name}
        </a>
        <p class="note">{formatDate(createdAt)}</p>
      </div>
      <div>
        <Badge status={state} />
      </div>
      <div class="tally">
        <ProgressBar counts={counts} total={total} />
        <StatusCounts counts={counts} />
      </div>
      <div>
        {formatCount(done)} of {formatCount(total)}
        <p class="note">{timingOf(batch)}</p>
      </div>
    </li>
  );
}
