import type { VNode } from 'preact';
import type { BatchStatus, ScenarioHistory } from '#cluster/wire/batch.js';
import type { Sense } from '#core/model/model.js';
import { formatSeconds } from '#formats/words/numbers.js';
import { shortName } from '#report/batch/labels.js';
import type { ScenarioPage } from '#report/wire.js';
import { Drawer } from '#views/components/drawer.js';
import { Stats } from '#views/components/layout.js';
import { Empty, Loading, Notice } from '#views/components/states.js';
import { Badge } from '#views/components/status.js';
import { formatCount, formatFigure, formatGap } from '#views/format.js';
import { BoundsCard } from '#views/views/bounds-card.js';
import { SolutionView } from '#views/views/solution-view.js';
import { OutageNotice } from '../outage-notice.js';
import { batchLink, go } from '../route.js';
import { useFetched, useLive } from '../server/hooks.js';

type Points = ScenarioHistory['points'];

export function ScenarioDrawer({ batch, index }: { batch: BatchStatus; index: number }): VNode {
  const path = `batches/${batch.id}/scenarios/${index}`;
  const history = useLive<ScenarioHistory>(
    `/v1/${path}/history`,
    `/v1/${path}/events`,
    (h) => h.ended,
  );
  const page = useFetched<ScenarioPage>(`/dashboard/${path}`, history.value?.ended === true);
  const error = page.error ?? history.error;
  const points = history.value?.points;
  const solution = page.value?.solution;
  const status = solution?.status ?? (points && (points.length > 0 ? 'running' : 'queued'));

  const body = (): VNode => {
    if (error) return <Notice tone="error">{error}</Notice>;
    if (solution) return <SolutionView solution={solution} history={points} />;
    if (!points || !page.value) return <Loading what="the scenario" />;
    return <Unfinished points={points} sense={batch.sense} />;
  };
  return (
    <Drawer
      title={shortName(page.value?.name ?? `Scenario ${index}`)}
      badge={page.value && status && <Badge status={status} />}
      onClose={() => go(batchLink(batch.id))}
    >
      <OutageNotice />
      {body()}
    </Drawer>
  );
}

function Unfinished({ points, sense }: { points: Points; sense: Sense }): VNode {
  const last = points.at(-1);
  if (last?.stage !== 'cycles') {
    const title = last
      ? `At Newton step ${last.steps}, after ${formatSeconds(last.seconds)}`
      : 'No progress yet';
    return (
      <>
        <BoundsCard history={points} />
        <div class="card">
          <Empty title={title}>Its bounds will appear here if it goes on to cycles.</Empty>
        </div>
      </>
    );
  }
  const figures = [
    { label: 'Best plan so far', value: formatFigure(last.objective) },
    { label: 'Proven bound', value: formatFigure(last.bound) },
    { label: 'Gap', value: formatGap(last.gap) },
    { label: 'Cycles', value: formatCount(last.cycles) },
    { label: 'Time', value: formatSeconds(last.seconds) },
  ];
  return (
    <>
      <Stats items={figures} />
      <BoundsCard history={points} sense={sense} />
    </>
  );
}
