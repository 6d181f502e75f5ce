import { createContext, type VNode } from 'preact';
import { useCallback, useContext, useMemo, useState } from 'preact/hooks';
import { STATUSES } from '#core/model/result.js';
import { formatSeconds } from '#formats/words/numbers.js';
import type { BatchData, Row } from '#report/batch/batch-data.js';
import { shortPath } from '#report/batch/labels.js';
import { unweightedRisk } from '#report/batch/plots.js';
import { partNames, type Profile } from '#report/profile.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { Badge } from '../components/status.js';
import { type Column, Table } from '../components/table.js';
import { formatGap } from '../format.js';

interface Props {
  data: BatchData;
  profile?: Profile;
  /** The same function between renders. */
  onOpen: (index: number) => void;
}

/** The one or two scenarios that are ticked for comparison. */
export interface Picks {
  picked: readonly number[];
  onPick: (picked: readonly number[]) => void;
}

/** Were the picks part of the columns, each tick would sort all rows afresh. */
const PicksContext = createContext<Picks>({ picked: [], onPick: () => undefined });

/** More inputs than this would push the results out of sight. */
const MOST_INPUT_COLUMNS = 2;

export function ScenariosCard({ data, profile, onOpen, ...picks }: Props & Picks): VNode {
  const { matches, box } = useNameFilter('Filter scenarios by name');
  const [status, setStatus] = useState('');
  const rows = useMemo(() => data.rows.toSorted((a, b) => a.index - b.index), [data.rows]);
  const statuses = useMemo(
    () => STATUSES.filter((each) => rows.some((row) => row.status === each)),
    [rows],
  );
  const columns = useMemo(() => columnsOf({ data, profile, onOpen }), [rows, profile, onOpen]);
  const keep = useCallback(
    (row: Row) => (status === '' || row.status === status) && matches(row),
    [status, matches],
  );
  const tools = (
    <>
      {box}
      <select aria-label="Status" value={status} onChange={(e) => setStatus(e.currentTarget.value)}>
        <option value="">Any status</option>
        {statuses.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
    </>
  );
  return (
    <Card title="Scenarios" tools={tools}>
      <PicksContext.Provider value={picks}>
        <Table label="Table of scenarios" {...{ rows, columns, keep }} pageSize={20} />
      </PicksContext.Provider>
    </Card>
  );
}

function columnsOf({ data, profile, onOpen }: Props): Column<Row>[] {
  const names = partNames(profile);
  const inputs = data.inputs.size > MOST_INPUT_COLUMNS ? [] : [...data.inputs];
  const parts: Column<Row>[] = [
    { title: names.linear, value: (row) => row.linear },
    { title: names.terms, value: (row) => row.risk },
    { title: names.unweighted, value: (row) => unweightedRisk(data, profile, row) },
  ];
  const known = parts.filter(({ value }) => data.rows.some((row) => value?.(row) !== undefined));
  return [
    {
      title: '#',
      phone: 'hidden',
      value: (row) => row.index,
      cell: (row) => <span class="note">{row.index}</span>,
    },
    {
      title: 'Scenario',
      phone: 'title',
      text: true,
      value: (row) => row.name,
      cell: (row) => (
        <button class="link" title={row.name} onClick={() => onOpen(row.index)}>
          {row.name}
        </button>
      ),
    },
    {
      title: 'Status',
      phone: 'beside',
      text: true,
      value: (row) => row.status,
      cell: (row) => <Badge status={row.status} />,
    },
    ...inputs.map(([path, column]) => ({
      title: shortPath(path),
      value: (row: Row) => column.get(row.index) ?? data.bases.get(path),
    })),
    { title: 'Objective', value: (row) => row.objective },
    ...(hasRisk(data, profile) ? known : []),
    { title: 'Gap', phone: 'hidden', value: (row) => row.gap, cell: (row) => formatGap(row.gap) },
    {
      title: 'Time',
      phone: 'hidden',
      value: (row) => row.seconds,
      cell: (row) => formatSeconds(row.seconds),
    },
    { title: 'Compare', phone: 'corner', cell: (row) => <Tick row={row} /> },
  ];
}

/** The first pick stays, so that one scenario can be set beside several in turn. */
function Tick({ row: { index, name } }: { row: Row }): VNode {
  const { picked, onPick } = useContext(PicksContext);
  const isPicked = picked.includes(index);
  const next = isPicked ? picked.filter((one) => one !== index) : [...picked.slice(0, 1), index];
  return (
    <input
      type="checkbox"
      aria-label={`Compare ${name}`}
      checked={isPicked}
      onChange={() => onPick(next)}
    />
  );
}

export function hasRisk(data: BatchData, profile: Profile | undefined): boolean {
  return data.terms > 0 && profile?.risky !== false;
}
