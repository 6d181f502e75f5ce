import type { ComponentChildren, VNode } from 'preact';
import { Empty } from '#views/components/states.js';
import { OVERVIEW } from './route.js';

export function DeadEnd({
  title,
  children,
}: {
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="card" role="alert">
      <Empty title={title}>
        <p class="sentence">{children}</p>
        <a class="button" href={OVERVIEW}>
          Back to the overview
        </a>
      </Empty>
    </div>
  );
}
