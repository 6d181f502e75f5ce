import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { PlanResult } from '#core/model/plan.js';
import { countOf, formatSeconds } from '#formats/words/numbers.js';
import type { ShownPlan } from '#report/plan/shown.js';
import { objectiveInWords, tailOf, verdictOf, worthOf } from '#report/plan/words.js';
import type { Listing } from '#report/solution/solution.js';
import { Card, type Stat, Stats } from '../components/layout.js';
import { Notice } from '../components/states.js';
import { formatFigure, formatGap } from '../format.js';
import { BoundsCard } from './bounds-card.js';
import { Sentences } from './conflict-cards.js';
import { ListingCard } from './listings.js';
import { SpreadCard, WorstCard } from './spread-cards.js';

export function PlanView({ result, sense, history = [] }: ShownPlan): VNode {
  const { status, objective, conflict, ray, spread } = result;
  const verdict = verdictOf(result, formatFigure);
  const decision = useMemo(() => listingOf(result.variables), [result]);
  const direction = useMemo(() => listingOf(ray), [result]);
  return (
    <>
      {verdict && <Notice tone={status === 'failed' ? 'error' : 'warning'}>{verdict}</Notice>}
      {objective !== undefined && <Stats items={figuresOf({ result, sense })} />}
      {conflict && (
        <Card title="Conflict" note="No one decision can serve all of these scenarios">
          <Sentences sentences={conflict.scenarios} />
        </Card>
      )}
      {direction && (
        <ListingCard
          title="Ray"
          note="No limit stops this direction, and the objective improves along it for ever"
          headings={['Variable', 'Change']}
          listing={direction}
        />
      )}
      <div class="columns">
        {decision && decision.total > 0 && !ray && (
          <ListingCard
            title={status === 'optimal' ? 'Decision' : 'Best decision so far'}
            note="What to decide now, the same in every scenario"
            headings={['Variable', 'Value']}
            listing={decision}
          />
        )}
        {spread && <SpreadCard {...{ result, sense, spread }} />}
      </div>
      <div class="columns">
        {spread && <WorstCard spread={spread} />}
        {objective !== undefined && <WorthCard result={result} />}
      </div>
      <BoundsCard {...{ history, sense, status }} />
    </>
  );
}

function WorthCard({ result }: { result: PlanResult }): VNode {
  return (
    <Card title="What planning is worth">
      <dl class="remarks">
        {worthOf(result, formatFigure).map(({ title, text }) => (
          <div key={title}>
            <dt>{title}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

function figuresOf({ result, sense }: ShownPlan): Stat[] {
  const { objective, expected, cvar, bound, gap, cycles, seconds } = result;
  const tail = cvar ?? result.spread?.tail;
  return [
    { label: 'Objective', value: formatFigure(objective), note: objectiveInWords(sense, cvar) },
    ...(cvar?.weight
      ? [{ label: 'Mean', value: formatFigure(expected), note: 'of all outcomes' }]
      : []),
    ...(tail
      ? [{ label: 'CVaR', value: formatFigure(tail.value), note: `mean of ${tailOf(tail.level)}` }]
      : []),
    {
      label: 'Proven gap',
      value: formatGap(gap),
      note: bound === undefined ? 'no bound is proven' : `bound ${formatFigure(bound)}`,
    },
    { label: 'Time', value: formatSeconds(seconds), note: countOf(cycles, 'cycle') },
  ];
}

/** With its zeros, as building none of something is a decision too. */
function listingOf(named?: Record<string, number>): Listing | undefined {
  if (!named) return undefined;
  const entries = Object.entries(named).map(([name, value]) => ({ name, value }));
  entries.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  return { entries, total: entries.length };
}
