import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { BatchData, Row } from '#report/batch/batch-data.js';
import { shortPath } from '#report/batch/labels.js';
import { unweightedRisk } from '#report/batch/plots.js';
import { partNames, type Profile } from '#report/profile.js';
import {
  compareListings,
  compareSettings,
  type Difference,
  differenceOf,
} from '#report/solution/comparison.js';
import type { Listing, Solution } from '#report/solution/solution.js';
import { Card } from '../components/layout.js';
import { Loading, Notice } from '../components/states.js';
import { DifferenceCard } from './difference-card.js';
import { hasRisk, type Picks } from './scenarios-card.js';

/** Gives undefined for a scenario that is not held in full. */
export type SolutionSource = (index: number, signal: AbortSignal) => Promise<Solution | undefined>;

interface Props {
  data: BatchData;
  profile?: Profile;
  solutionOf: SolutionSource;
}

type Pair<T> = readonly [T, T];

export function Comparison({ picked, onPick, ...props }: Props & Picks): VNode {
  const { rows } = props.data;
  const [first, second] = picked.map((index): Row | undefined =>
    rows.find((row) => row.index === index),
  );
  const ends = useMemo(() => endsOf(rows), [rows]);
  const tools = (
    <>
      {ends && (
        <button class="button" onClick={() => onPick(ends)}>
          Least and most objective
        </button>
      )}
      {picked.length > 0 && (
        <button class="button quiet" onClick={() => onPick([])}>
          Clear
        </button>
      )}
    </>
  );
  const note =
    first && second
      ? `From “${first.name}” to “${second.name}”`
      : `Tick ${first ? 'one more scenario' : 'two scenarios'} above to see what changes between them`;
  return (
    <>
      <Card title="Two scenarios side by side" note={note} tools={tools} />
      {first && second && <Sides key={picked.join()} rows={[first, second]} {...props} />}
    </>
  );
}

function endsOf(rows: readonly Row[]): Pair<number> | undefined {
  const optimal = rows.filter(({ status }) => status === 'optimal');
  if (optimal.length === 0) return undefined;
  const end = (sign: number): number =>
    optimal.reduce((a, b) => (sign * (b.objective ?? 0) > sign * (a.objective ?? 0) ? b : a)).index;
  return end(-1) === end(1) ? undefined : [end(-1), end(1)];
}

function Sides({ rows, data, profile, solutionOf }: Props & { rows: Pair<Row> }): VNode {
  const [loaded, setLoaded] = useState<(Solution | undefined)[] | Error>();
  useEffect(() => {
    const stop = new AbortController();
    Promise.all(rows.map(({ index }) => solutionOf(index, stop.signal))).then(
      setLoaded,
      (error: unknown) => setLoaded(error instanceof Error ? error : new Error(String(error))),
    );
    return () => stop.abort();
  }, []);
  const parts = useMemo(
    () => (Array.isArray(loaded) ? partsOf(rows, loaded, data, profile) : []),
    [loaded, profile],
  );
  const cards = useRef<HTMLDivElement>(null);
  // They stand under a long table, where a tick would seem to have done nothing.
  useEffect(() => cards.current?.scrollIntoView({ block: 'nearest' }), [loaded]);
  if (!loaded) return <Loading what="the two scenarios" />;
  if (loaded instanceof Error) return <Notice tone="error">{loaded.message}</Notice>;
  return (
    <>
      {loaded.includes(undefined) && (
        <Notice>
          A report holds only the first scenarios in full, so these two cannot be compared by
          variable.
        </Notice>
      )}
      <div class="columns" ref={cards}>
        {parts.map((part) => (
          <DifferenceCard key={part.title} {...part} />
        ))}
      </div>
    </>
  );
}

interface Part {
  readonly title: string;
  readonly note?: string;
  readonly differences: readonly Difference[];
}

function partsOf(
  rows: Pair<Row>,
  [first, second]: readonly (Solution | undefined)[],
  data: BatchData,
  profile: Profile | undefined,
): Part[] {
  const before = first?.settings ?? data.settingsOf(rows[0].index);
  const after = second?.settings ?? data.settingsOf(rows[1].index);
  const inputs = before && after && compareSettings(before, after);
  return [
    ...(inputs
      ? [
          {
            title: 'Inputs that differ',
            differences: inputs.map((one) => ({ ...one, name: shortPath(one.name) })),
          },
        ]
      : []),
    { title: 'Outcome', differences: outcomeOf(rows, data, profile) },
    ...listingPart('Variables that differ', first?.variables, second?.variables),
    ...listingPart('Prices that differ', first?.prices, second?.prices),
  ];
}

function outcomeOf(
  [first, second]: Pair<Row>,
  data: BatchData,
  profile: Profile | undefined,
): Difference[] {
  const names = partNames(profile);
  const both = (name: string, read: (row: Row) => Difference['first']): Difference =>
    differenceOf(name, read(first), read(second));
  const parts = [
    both(names.linear, (row) => row.linear),
    both(names.terms, (row) => row.risk),
    both(names.unweighted, (row) => unweightedRisk(data, profile, row)),
  ];
  return [
    both('Status', (row) => row.status),
    both('Objective', (row) => row.objective),
    ...(hasRisk(data, profile) ? parts : []),
  ].filter((one) => (one.first ?? one.second) !== undefined);
}

function listingPart(title: string, first?: Listing, second?: Listing): Part[] {
  if (!first || !second) return [];
  const isCut = [first, second].some(({ entries, total }) => entries.length < total);
  const note = isCut ? 'Among those that are largest in both' : 'The largest change first';
  return [{ title, note, differences: compareListings(first, second) }];
}
