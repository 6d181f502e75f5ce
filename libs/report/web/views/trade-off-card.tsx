import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { BatchData } from '#report/batch/batch-data.js';
import { tradeOffOf } from '#report/batch/plots.js';
import { partNames, type Profile } from '#report/profile.js';
import { Plot } from '../charts/plot.js';
import type { PlotSpec } from '../charts/spec.js';
import { Card } from '../components/layout.js';
import { scenarioPoint } from './objective-card.js';

interface Props {
  data: BatchData;
  profile?: Profile;
  onOpen: (index: number) => void;
}

export function TradeOffCard({ data, profile, onOpen }: Props): VNode {
  const names = partNames(profile);
  const spec = useMemo((): PlotSpec => {
    const { isUnweighted, points } = tradeOffOf(data, profile);
    return {
      x: { title: isUnweighted ? names.unweighted : names.terms },
      y: { title: names.linear },
      series: [{ colour: 'series-2', style: 'dots', points: points.map(scenarioPoint) }],
    };
  }, [data.rows, profile]);
  const title = `${names.linear} against risk`;
  return (
    <Card title={title} note="Each dot is a scenario: click to open it">
      <Plot label={title} spec={spec} onOpen={onOpen} />
    </Card>
  );
}
