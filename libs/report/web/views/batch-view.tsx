import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { BatchData } from '#report/batch/batch-data.js';
import { type Distribution, distributionOf } from '#report/batch/distribution.js';
import { MOST_ROWS } from '#report/batch/sample.js';
import type { Profile } from '#report/profile.js';
import { type Stat, Stats } from '../components/layout.js';
import { Notice } from '../components/states.js';
import { formatAlike, formatCount } from '../format.js';
import { BindingCard } from './binding-card.js';
import { Comparison, type SolutionSource } from './comparison.js';
import { InfluenceCard } from './influence-card.js';
import { MoversCard } from './movers-card.js';
import { ObjectiveCard } from './objective-card.js';
import { hasRisk, ScenariosCard } from './scenarios-card.js';
import { TradeOffCard } from './trade-off-card.js';

interface Props {
  data: BatchData;
  total: number;
  profile?: Profile;
  /** These two are the same functions between renders. */
  onOpen: (index: number) => void;
  solutionOf: SolutionSource;
}

export function BatchView({ data, total, profile, onOpen, solutionOf }: Props): VNode {
  const [picked, onPick] = useState<readonly number[]>([]);
  const distribution = useMemo(() => distributionOf(data.rows), [data.rows]);
  return (
    <>
      {total > MOST_ROWS && data.rows.length < total && (
        <Notice>
          The charts, quantiles and table show an even sample: {formatCount(data.rows.length)} of
          the {formatCount(total)} scenarios.
        </Notice>
      )}
      {!distribution && <Notice>No scenario is optimal, so there is nothing to chart.</Notice>}
      {distribution && distribution.count > 1 && (
        <>
          <Stats items={quantilesOf(distribution)} />
          <div class="columns">
            <ObjectiveCard {...{ data, distribution, onOpen }} />
            {hasRisk(data, profile) && <TradeOffCard {...{ data, profile, onOpen }} />}
          </div>
          <InfluenceCard data={data} />
          <MoversCard data={data} />
          <BindingCard data={data} />
        </>
      )}
      {data.rows.length > 0 && <ScenariosCard {...{ data, profile, onOpen, picked, onPick }} />}
      {data.rows.length > 1 && <Comparison {...{ data, profile, picked, onPick, solutionOf }} />}
    </>
  );
}

function quantilesOf({ mean, min, p05, p25, median, p75, p95, max }: Distribution): Stat[] {
  const figure = formatAlike([min, p05, p25, median, mean, p75, p95, max], 5);
  return [
    { label: '5% quantile', value: figure(p05), note: `least ${figure(min)}` },
    { label: '25% quantile', value: figure(p25) },
    { label: 'Median objective', value: figure(median), note: `mean ${figure(mean)}` },
    { label: '75% quantile', value: figure(p75) },
    { label: '95% quantile', value: figure(p95), note: `most ${figure(max)}` },
  ];
}
