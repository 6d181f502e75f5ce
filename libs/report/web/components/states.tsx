import type { ComponentChildren, VNode } from 'preact';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Loading({ what }: { what: string }): VNode {
  return (
    <div class="empty" role="status">
      <span class="spinner" />
      Loading {what}…
    </div>
  );
}

interface NoticeProps {
  tone?: 'info' | 'warning' | 'error';
  children: ComponentChildren;
}

export function Notice({ tone = 'info', children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}
