import { render, type VNode } from 'preact';
import { restoreTheme } from './theme.js';

/** Waits for the font, since a canvas does not draw itself again when one arrives. */
export function mount(page: VNode): void {
  restoreTheme();
  const draw = (): void => render(page, document.body.appendChild(document.createElement('div')));
  document.fonts.load('12px Inter').then(draw, draw);
}
