import { useEffect, useState } from 'preact/hooks';

export type Theme = 'light' | 'dark';

const KEY = 'genlp-theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const changes = new EventTarget();
const announce = (): boolean => changes.dispatchEvent(new Event('change'));
system.addEventListener('change', announce);

/** The reader's choice, or else the system's. */
function currentTheme(): Theme {
  const chosen = document.documentElement.dataset.theme ?? (system.matches ? 'dark' : 'light');
  return chosen === 'dark' ? 'dark' : 'light';
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(currentTheme);
  useEffect(() => {
    const follow = (): void => setTheme(currentTheme());
    changes.addEventListener('change', follow);
    follow();
    return () => changes.removeEventListener('change', follow);
  }, []);
  return theme;
}

export function chooseTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  announce();
  withStorage((storage) => storage.setItem(KEY, theme));
}

export function restoreTheme(): void {
  withStorage((storage) => {
    const theme = storage.getItem(KEY);
    if (theme) document.documentElement.dataset.theme = theme;
  });
}

/** A colour of the style sheet, as a canvas needs it: resolved for the theme. */
export function colourOf(token: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // Mail previews and strict privacy settings have no storage. The choice then lasts a visit.
  }
}
