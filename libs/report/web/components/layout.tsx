import type { ComponentChildren, VNode } from 'preact';

interface HeadingProps {
  title: string;
  badge?: ComponentChildren;
  note?: ComponentChildren;
  /** Actions, set at the right. */
  children?: ComponentChildren;
}

export function PageHeading({ title, badge, note, children }: HeadingProps): VNode {
  return (
    <div class="page-heading">
      <div>
        <div class="titled">
          <h1 tabIndex={-1}>{title}</h1>
          {badge}
        </div>
        {note && <p class="note">{note}</p>}
      </div>
      {children && <div class="actions">{children}</div>}
    </div>
  );
}

interface CardProps {
  title: string;
  note?: ComponentChildren;
  tools?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ title, note, tools, children }: CardProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <div class="card-heading">
        <div>
          <h2>{title}</h2>
          {note && <p class="note">{note}</p>}
        </div>
        {tools && <div class="actions">{tools}</div>}
      </div>
      {children}
    </section>
  );
}

export interface Stat {
  label: string;
  value: string;
  note?: string;
}

export function Stats({ items }: { items: readonly Stat[] }): VNode {
  return (
    <dl class="stats">
      {items.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="figure">{value}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface ChoiceProps<T> {
  label: string;
  options: readonly T[];
  value: T;
  onChange: (value: T) => void;
}

export function Choice<T extends string>({ label, options, ...state }: ChoiceProps<T>): VNode {
  return (
    <div class="choice" role="group" aria-label={label}>
      {options.map((option) => (
        <button
          key={option}
          aria-pressed={option === state.value}
          onClick={() => state.onChange(option)}
        >
          {option}
        </button>
      ))}
    </div>
  );
}
