import type { VNode } from 'preact';

/** A picture of the figure beside it, so it is hidden from those who hear the page. */
export function Bar({ share }: { share: number }): VNode {
  return (
    <div class="bar" aria-hidden="true">
      <span style={{ width: `${100 * Math.min(1, share || 0)}%` }} />
    </div>
  );
}
