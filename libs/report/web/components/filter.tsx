import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';

interface NameFilter {
  readonly matches: (row: { readonly name: string }) => boolean;
  readonly box: VNode;
}

/** A search box, and the test for names that hold its text in any letter case. */
export function useNameFilter(label: string): NameFilter {
  const [text, setText] = useState('');
  const matches = useMemo(() => {
    const wanted = text.trim().toLowerCase();
    return ({ name }: { name: string }) => wanted === '' || name.toLowerCase().includes(wanted);
  }, [text]);
  const box = (
    <input
      type="search"
      aria-label={label}
      placeholder="Filter by name"
      value={text}
      onInput={(event) => setText(event.currentTarget.value)}
    />
  );
  return { matches, box };
}
