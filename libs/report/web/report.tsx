import type { VNode } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import { countOf } from '#formats/words/numbers.js';
import { BatchData, type Row } from '#report/batch/batch-data.js';
import type { ReportPart } from '#report/data.js';
import type { Profile } from '#report/profile.js';
import type { Solution } from '#report/solution/solution.js';
import { Drawer } from './components/drawer.js';
import { PageHeading } from './components/layout.js';
import { Masthead } from './components/masthead.js';
import { Notice } from './components/states.js';
import { Badge, type Counts, ProgressBar, StatusCounts } from './components/status.js';
import { formatDate } from './format.js';
import { BatchView } from './views/batch-view.js';
import { FrontierView } from './views/frontier-view.js';
import { PlanView } from './views/plan-view.js';
import { SolutionView } from './views/solution-view.js';

interface Props {
  title: string;
  date: string;
  parts: readonly ReportPart[];
}

export function Report(props: Props): VNode {
  return (
    <>
      <Masthead>
        <span class="note">Report of {formatDate(props.date)}</span>
      </Masthead>
      <main class="stack">
        <Body {...props} />
      </main>
    </>
  );
}

function Body({ title, parts }: Props): VNode {
  const [first] = parts;
  if (first.part === 'solve') {
    return (
      <>
        <PageHeading title={title} badge={<Badge status={first.solution.status} />} />
        <SolutionView solution={first.solution} history={first.history} />
      </>
    );
  }
  if (first.part === 'plan') {
    const { status, scenarios } = first.plan.result;
    const note = `One plan for ${countOf(scenarios, 'scenario')}`;
    return (
      <>
        <PageHeading title={title} badge={<Badge status={status} />} note={note} />
        <PlanView {...first.plan} />
      </>
    );
  }
  if (first.part === 'frontier') {
    return (
      <>
        <PageHeading title={title} note="The whole trade-off against risk" />
        <FrontierView curve={first.curve} />
      </>
    );
  }
  return <BatchReport title={title} parts={parts} />;
}

function BatchReport({ title, parts }: Omit<Props, 'date'>): VNode {
  const { data, solutions, counts, profile } = useMemo(() => gather(parts), [parts]);
  const [open, setOpen] = useState<number>();
  const solutionOf = useCallback(
    (index: number) => Promise.resolve(solutions.get(index)),
    [solutions],
  );
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
  const row = open === undefined ? undefined : data.rows.find(({ index }) => index === open);
  const solution = row && solutions.get(row.index);
  return (
    <>
      <PageHeading title={title} note={countOf(total, 'scenario')} />
      <div class="tally">
        <ProgressBar counts={counts} total={total} />
        <StatusCounts counts={counts} />
      </div>
      <BatchView {...{ data, total, profile, solutionOf }} onOpen={setOpen} />
      {row && (
        <Drawer
          title={row.name}
          badge={<Badge status={row.status} />}
          onClose={() => setOpen(undefined)}
        >
          <SolutionView
            solution={
              solution
                ? { profile: withoutWeight(profile), ...solution }
                : figuresOnly(row, profile)
            }
          />
          {!solution && (
            <Notice>
              To stay small, a report holds only the first scenarios in full. Results written as
              JSON Lines or CSV hold them all.
            </Notice>
          )}
        </Drawer>
      )}
    </>
  );
}

interface Gathered {
  readonly data: BatchData;
  readonly solutions: Map<number, Solution>;
  counts: Counts;
  profile?: Profile;
}

function gather(parts: readonly ReportPart[]): Gathered {
  const batch: Gathered = { data: new BatchData(), solutions: new Map(), counts: {} };
  for (const part of parts) {
    if (part.part === 'digest') batch.data.add(part.digest);
    if (part.part === 'scenario') batch.solutions.set(part.index, part.solution);
    if (part.part === 'batch') Object.assign(batch, { counts: part.counts, profile: part.profile });
  }
  return batch;
}

/** A scenario may have set a weight of its own. */
function withoutWeight(profile: Profile | undefined): Profile | undefined {
  return profile && { ...profile, weight: undefined };
}

function figuresOnly(row: Row, profile: Profile | undefined): Solution {
  return { ...row, profile: withoutWeight(profile) };
}
