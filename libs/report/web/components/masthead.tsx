import type { ComponentChildren, VNode } from 'preact';
import { chooseTheme, useTheme } from '../theme.js';
import { Icon } from './icon.js';

export function Masthead({ children }: { children?: ComponentChildren }): VNode {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  return (
    <header class="masthead">
      <div class="masthead-inner">
        <span class="brand">
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <rect width="24" height="24" rx="6" />
            <path d="M5 6c2 4.5 6 6 14 6M5 18c2-4.5 6-6 14-6" />
          </svg>
          <span>genlp</span>
        </span>
        {children}
        <button
          class="button quiet square theme"
          aria-label={`Use the ${other} theme`}
          title={`Use the ${other} theme`}
          onClick={() => chooseTheme(other)}
        >
          <Icon name={other === 'dark' ? 'moon' : 'sun'} />
        </button>
      </div>
    </header>
  );
}
