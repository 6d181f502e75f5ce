import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatCount, formatFigure } from '../format.js';
import { Icon } from './icon.js';
import { sortRows } from './sort.js';
import { Empty } from './states.js';

export interface Column<T> {
  readonly title: string;
  /** What it sorts by. */
  readonly value: (row: T) => number | string | undefined;
  readonly cell: (row: T) => ComponentChildren;
  /** Text is set left, and figures right. */
  readonly text?: boolean;
}

export function figureColumn<T>(title: string, value: (row: T) => number | undefined): Column<T> {
  return { title, value, cell: (row) => formatFigure(value(row)) };
}

interface Props<T> {
  label: string;
  rows: readonly T[];
  /** Keep these two the same between renders: a change sorts or filters afresh. */
  columns: readonly Column<T>[];
  keep?: (row: T) => boolean;
  pageSize?: number;
}

interface Order {
  readonly title: string;
  readonly descending: boolean;
}

/** Sorts and filters all the rows, and draws one page of them. */
export function Table<T>({ label, rows, columns, keep, pageSize = 10 }: Props<T>): VNode {
  const [order, setOrder] = useState<Order>();
  const [place, setPlace] = useState({ page: 0, keep, order });
  const sorted = useMemo(() => {
    const column = columns.find(({ title }) => title === order?.title);
    return column && order ? sortRows(rows, column.value, order.descending) : rows;
  }, [rows, columns, order]);
  const kept = useMemo(() => (keep ? sorted.filter(keep) : sorted), [sorted, keep]);
  if (kept.length === 0) return <Empty title="Nothing matches the filter" />;

  const wanted = place.keep === keep && place.order === order ? place.page : 0;
  const page = Math.min(wanted, Math.ceil(kept.length / pageSize) - 1);
  return (
    <>
      <div class="scroller" role="group" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <Heading key={column.title} column={column} order={order} onSort={setOrder} />
              ))}
            </tr>
          </thead>
          <tbody>
            {kept.slice(page * pageSize, (page + 1) * pageSize).map((row, k) => (
              <tr key={k}>
                {columns.map(({ title, text, cell }) => (
                  <td key={title} class={text ? 'text' : undefined}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {kept.length > pageSize && (
        <Pager
          {...{ page, pageSize }}
          total={kept.length}
          onTurn={(to) => setPlace({ page: to, keep, order })}
        />
      )}
    </>
  );
}

interface HeadingProps<T> {
  column: Column<T>;
  order?: Order;
  onSort: (order: Order) => void;
}

function Heading<T>({ column: { title, text }, order, onSort }: HeadingProps<T>): VNode {
  const mine = order?.title === title ? order : undefined;
  return (
    <th
      scope="col"
      class={text ? 'text' : undefined}
      aria-sort={mine && (mine.descending ? 'descending' : 'ascending')}
    >
      <button onClick={() => onSort({ title, descending: mine?.descending === false })}>
        {title}
        {mine && <Icon name={mine.descending ? 'down' : 'up'} />}
      </button>
    </th>
  );
}

interface PagerProps {
  page: number;
  pageSize: number;
  total: number;
  onTurn: (page: number) => void;
}

export function Pager({ page, pageSize, total, onTurn }: PagerProps): VNode {
  const end = Math.min(total, (page + 1) * pageSize);
  return (
    <div class="pager">
      <span aria-live="polite">
        {formatCount(page * pageSize + 1)}–{formatCount(end)} of {formatCount(total)}
      </span>
      <button
        class="button square"
        aria-label="Previous page"
        disabled={page === 0}
        onClick={() => onTurn(page - 1)}
      >
        <Icon name="left" />
      </button>
      <button
        class="button square"
        aria-label="Next page"
        disabled={end === total}
        onClick={() => onTurn(page + 1)}
      >
        <Icon name="right" />
      </button>
    </div>
  );
}
