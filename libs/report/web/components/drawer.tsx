import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from './icon.js';

interface Props {
  title: string;
  badge?: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}

/** A panel over the page. A native dialog holds the focus, closes on Escape and gives it back. */
export function Drawer({ title, badge, onClose, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="drawer"
      aria-label={title}
      onClose={onClose}
      onClick={(event) => {
        if (event.target === dialog.current) close();
      }}
    >
      <div class="drawer-inner stack">
        <div class="drawer-heading">
          <div class="titled">
            <h1>{title}</h1>
            {badge}
          </div>
          <button class="button quiet square" aria-label="Close" onClick={close}>
            <Icon name="close" />
          </button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
