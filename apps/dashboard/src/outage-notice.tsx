import type { VNode } from 'preact';
import { Notice } from '#views/components/states.js';
import { useOutage } from './server/outage.js';

export function OutageNotice(): VNode | null {
  const outage = useOutage();
  if (!outage) return null;
  return (
    <div class="outage">
      <Notice tone="warning">
        <strong>Reconnecting…</strong> {outage} This page will catch up by itself.
      </Notice>
    </div>
  );
}
