import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatAlike, formatCount } from '../format.js';
import { Icon } from './icon.js';
import { sortRows } from './sort.js';
import { Empty } from './states.js';

export interface Column<T> {
  readonly title: string;
  /** What it sorts by, if it does. */
  readonly value?: (row: T) => number | string | undefined;
  /** Without it, the value is shown as a figure. */
  readonly cell?: (row: T) => ComponentChildren;
  /** Of its largest figure. */
  readonly digits?: number;
  /** Text is set left, and figures right. */
  readonly text?: boolean;
  /** It takes up the room that is left, as a bar does. */
  readonly wide?: boolean;
  /**
   * Its place on a phone. Where any column has one, each row becomes a block: its `title`, what
   * stands `beside` that and in the `corner`, and under them the other columns, each with its heading.
   */
  readonly phone?: 'title' | 'beside' | 'corner' | 'hidden';
}

interface Props<T> {
  label: string;
  rows: readonly T[];
  /** Keep these two the same between renders: a change sorts or filters afresh. */
  columns: readonly Column<T>[];
  keep?: (row: T) => boolean;
  pageSize?: number;
  /** Said where the filter leaves no row. */
  hint?: string;
}

interface Order {
  /** The column's place from the end, which holds as columns of inputs are added. */
  readonly place: number;
  readonly descending: boolean;
}

/** Sorts and filters all the rows, and draws one page of them. */
export function Table<T>({ label, rows, columns, keep, pageSize = 10, hint }: Props<T>): VNode {
  const [order, setOrder] = useState<Order>();
  const [turned, setTurned] = useState({ page: 0, keep, order });
  const sorted = useMemo(() => {
    const column = order && columns.at(order.place);
    return order && column?.value ? sortRows(rows, column.value, order.descending) : rows;
  }, [rows, columns, order]);
  const kept = useMemo(() => (keep ? sorted.filter(keep) : sorted), [sorted, keep]);
  if (kept.length === 0) return <Empty title="Nothing matches the filter">{hint}</Empty>;

  const wanted = turned.keep === keep && turned.order === order ? turned.page : 0;
  const page = Math.min(wanted, Math.ceil(kept.length / pageSize) - 1);
  return (
    <>
      <div class="scroller" role="group" aria-label={label} tabIndex={0}>
        <table class={columns.some(({ phone }) => phone) ? 'stacks' : undefined}>
          <thead>
            <tr>
              {columns.map((column, k) => (
                <Heading
                  key={k}
                  column={column}
                  place={k - columns.length}
                  order={order}
                  onSort={setOrder}
                />
              ))}
            </tr>
          </thead>
          <Body rows={kept.slice(page * pageSize, (page + 1) * pageSize)} columns={columns} />
        </table>
      </div>
      {kept.length > pageSize && (
        <Pager
          {...{ page, pageSize }}
          total={kept.length}
          onTurn={(to) => setTurned({ page: to, keep, order })}
        />
      )}
    </>
  );
}

function Body<T>({ rows, columns }: Pick<Props<T>, 'rows' | 'columns'>): VNode {
  const cells = columns.map(({ value, cell, digits }) => {
    if (cell) return rows.map(cell);
    const figures = rows.map((row) => value?.(row) as number | undefined);
    return figures.map(formatAlike(figures, digits));
  });
  return (
    <tbody>
      {rows.map((_, r) => (
        <tr key={r}>
          {columns.map((column, c) => (
            <td key={c} class={classOf(column)} data-heading={column.title}>
              {cells[c][r]}
            </td>
          ))}
        </tr>
      ))}
    </tbody>
  );
}

function classOf<T>({ text, wide, phone }: Column<T>): string {
  return [text && 'text', wide && 'wide', phone && `phone-${phone}`].filter(Boolean).join(' ');
}

interface HeadingProps<T> {
  column: Column<T>;
  place: number;
  order?: Order;
  onSort: (order: Order) => void;
}

function Heading<T>({ column, place, order, onSort }: HeadingProps<T>): VNode {
  if (!column.value)
    return (
      <th scope="col" class={`${classOf(column)} phone-hidden`}>
        {column.title}
      </th>
    );
  const mine = order?.place === place ? order : undefined;
  return (
    <th
      scope="col"
      class={classOf(column)}
      aria-sort={mine && (mine.descending ? 'descending' : 'ascending')}
    >
      <button onClick={() => onSort({ place, descending: mine?.descending === false })}>
        {column.title}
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

function Pager({ page, pageSize, total, onTurn }: PagerProps): VNode {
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
