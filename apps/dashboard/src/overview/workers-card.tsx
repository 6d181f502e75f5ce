import type { VNode } from 'preact';
import type { Member } from '#cluster/wire/overview.js';
import { Card } from '#views/components/layout.js';
import { Empty } from '#views/components/states.js';
import { type Column, Table } from '#views/components/table.js';
import { formatCount, formatDate } from '#views/format.js';

const COLUMNS: readonly Column<Member>[] = [
  { title: 'Host', text: true, value: (w) => w.host, cell: (w) => w.host },
  { title: 'Process', value: (w) => w.pid, cell: (w) => w.pid },
  { title: 'Threads busy', value: (w) => w.busy, cell: (w) => `${w.busy} of ${w.threads}` },
  {
    title: 'Memory',
    value: (w) => w.memoryBytes,
    cell: (w) => `${formatCount(w.memoryBytes / 1e6)} MB`,
  },
  { title: 'Started', value: (w) => Date.parse(w.startedAt), cell: (w) => formatDate(w.startedAt) },
];

export function WorkersCard({ workers }: { workers: readonly Member[] }): VNode {
  return (
    <Card title="Workers">
      {workers.length === 0 ? (
        <Empty title="No worker is running">
          <span>
            Start one with <code>genlp worker</code>, pointed at this coordinator’s Redis.
          </span>
        </Empty>
      ) : (
        <Table label="Table of workers" rows={workers} columns={COLUMNS} />
      )}
    </Card>
  );
}
