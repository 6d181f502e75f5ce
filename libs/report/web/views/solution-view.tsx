import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf, formatSeconds } from '#formats/words/numbers.js';
import { partNames } from '#report/profile.js';
import type { BoundsPoint, Entry, Solution } from '#report/solution/solution.js';
import { Card, type Stat, Stats } from '../components/layout.js';
import { Notice } from '../components/states.js';
import { type Column, Table } from '../components/table.js';
import { formatGap, formatFigure, formatShare } from '../format.js';
import { BoundsCard } from './bounds-card.js';
import { ConflictCards } from './conflict-cards.js';
import { ListingCard } from './listings.js';
import { RisksCard } from './risks-card.js';

interface Props {
  solution: Solution;
  history?: readonly BoundsPoint[];
}

export function SolutionView({ solution, history = [] }: Props): VNode {
  const { status, message, objective, conflict, ray, variables, prices, terms, risks } = solution;
  const tone = status === 'failed' || status === 'invalid' ? 'error' : 'warning';
  return (
    <>
      {message && <Notice tone={tone}>{message}</Notice>}
      {status === 'cancelled' && !message && (
        <Notice>The batch was cancelled before this scenario was solved.</Notice>
      )}
      {objective !== undefined && <Stats items={figuresOf(solution, objective)} />}
      {conflict && <ConflictCards conflict={conflict} mends={solution.mends} />}
      {ray && (
        <ListingCard
          title="Ray"
          note="No limit stops this direction, and the objective improves along it for ever"
          headings={['Variable', 'Change']}
          listing={ray}
        />
      )}
      {status === 'optimal' && solution.method === 'auto' && solution.cycles === 0 && (
        <p class="note">Newton’s method reached a proven optimum, so no cycles were needed.</p>
      )}
      <BoundsCard history={history} sense={solution.profile?.sense} status={status} />
      {terms && terms.total > 0 && solution.sharpe === undefined && (
        <PartsCard solution={solution} terms={terms.entries} />
      )}
      {risks && <RisksCard listing={risks} />}
      <div class="columns">
        {variables && !ray && (
          <ListingCard
            title="Variables"
            note="Those that are not zero, largest first"
            headings={['Variable', 'Value']}
            listing={variables}
          />
        )}
        {prices && prices.total > 0 && (
          <ListingCard
            title="Prices"
            note="The objective’s change for a unit rise of the limit"
            headings={['Constraint', 'Price']}
            listing={prices}
          />
        )}
      </div>
    </>
  );
}

function figuresOf(solution: Solution, objective: number): Stat[] {
  const { linear = objective, bound, gap, method, cycles, seconds, profile } = solution;
  const names = partNames(profile);
  const terms = profile?.risky === false ? objective - linear : Math.abs(objective - linear);
  const isRatio = solution.sharpe !== undefined;
  const apart = solution.terms?.entries.map(({ name, value }) => ({
    label: name === 'risk' ? 'Volatility' : `Less ${name}`,
    value: formatFigure(value),
  }));
  const parts = [
    { label: names.linear, value: formatFigure(linear) },
    ...(isRatio && apart
      ? apart
      : [{ label: names.terms, value: formatFigure(terms), note: weightNote(solution, terms) }]),
  ];
  const effort = [method, cycles > 0 && countOf(cycles, 'cycle')].filter(Boolean).join(', ');
  return [
    {
      label: isRatio ? 'Sharpe ratio' : 'Objective',
      value: formatFigure(objective),
      note: profile?.sense.replace('ze', 'sed'),
    },
    ...(solution.terms?.total === 0 ? [] : parts),
    {
      label: 'Proven gap',
      value: formatGap(gap),
      note: bound === undefined ? undefined : `bound ${formatFigure(bound)}`,
    },
    { label: 'Time', value: formatSeconds(seconds), note: effort },
  ];
}

/** How the weighted risk is made up, where there is one risk. */
function weightNote({ profile }: Solution, weighted: number): string | undefined {
  if (profile?.weight === undefined) return undefined;
  if (profile.weight === 0) return 'at weight 0';
  const unweighted = `${partNames(profile).unweighted.toLowerCase()} ${formatFigure(weighted / profile.weight)}`;
  return `${formatFigure(profile.weight, 4)} × ${unweighted}`;
}

/** Parts can differ in sign, so a share is of the sum of their sizes. */
function PartsCard({ solution, terms }: { solution: Solution; terms: readonly Entry[] }): VNode {
  const { rows, columns } = useMemo(() => {
    const isWeighted = solution.profile?.risky !== false;
    const rows = [
      { name: partNames(solution.profile).linear, value: solution.linear ?? 0 },
      ...terms.map(({ name, value }) => ({ name: isWeighted ? `${name}, weighted` : name, value })),
    ];
    const size = rows.reduce((sum, { value }) => sum + Math.abs(value), 0) || 1;
    const shareOf = ({ value }: Entry): number => Math.abs(value) / size;
    const columns: Column<Entry>[] = [
      { title: 'Part', text: true, value: ({ name }) => name, cell: ({ name }) => name },
      { title: 'Value', value: ({ value }) => value },
      { title: 'Share', value: shareOf, cell: (row) => <Share share={shareOf(row)} /> },
    ];
    return { rows, columns };
  }, [solution]);
  return (
    <Card title="Each term’s share" note="The parts of the objective, weights included">
      <Table label="Table of terms" rows={rows} columns={columns} />
    </Card>
  );
}

function Share({ share }: { share: number }): VNode {
  return (
    <span class="share">
      <span class="progress">
        <span style={{ width: `${100 * share}%` }} />
      </span>
      <span>{formatShare(share)}</span>
    </span>
  );
}
