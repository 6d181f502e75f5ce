import type { VNode } from 'preact';
import type { LimitChange } from '#formats/words/mends.js';
import type { ShownConflict } from '#report/solution/solution.js';
import { Card } from '../components/layout.js';
import { type Column, Table } from '../components/table.js';
import { formatChange, formatFigure } from '../format.js';

interface Props {
  conflict: ShownConflict;
  mends?: readonly LimitChange[];
}

const COLUMNS: Column<LimitChange>[] = [
  { title: 'Change', text: true, phone: 'title', cell: ({ action }) => action },
  { title: 'From', cell: ({ from }) => formatFigure(from, 7) },
  // All the digits that it was rounded to, as with fewer it might fall short.
  { title: 'To', cell: ({ to }) => formatFigure(to, 7) },
  {
    title: 'By',
    cell: ({ from, to }) =>
      from === 0
        ? formatChange(to, 3)
        : `${formatChange((100 * (to - from)) / Math.abs(from), 3)}%`,
  },
];

export function ConflictCards({ conflict: { demands, shortfall }, mends = [] }: Props): VNode {
  return (
    <>
      <Card title="Conflict" note="These limits cannot all hold. At least one must be relaxed.">
        <Sentences sentences={demands} />
        {shortfall && <strong>{shortfall}</strong>}
      </Card>
      {mends.length > 0 && (
        <Card
          title="What would mend it"
          note="Any one of these ends this conflict, though another may lie behind it. The smallest change is first."
        >
          <Table label="Table of changes" rows={mends} columns={COLUMNS} />
        </Card>
      )}
    </>
  );
}

export function Sentences({ sentences }: { sentences: readonly string[] }): VNode {
  return (
    <ul class="sentences" tabIndex={0}>
      {sentences.map((sentence, k) => (
        <li key={k}>{sentence}</li>
      ))}
    </ul>
  );
}
