import type { ComponentChildren } from 'preact';

interface Props {
  selected: string;
  onSelect(name: string): void;
  /** How many things wait on a tab. */
  counts: Record<string, number>;
  children: Record<string, ComponentChildren>;
}

export function Tabs({ selected, onSelect, counts, children }: Props) {
  return (
    <section class="panel tabs">
      <div role="tablist">
        {Object.keys(children).map((name) => (
          <button type="button" key={name} role="tab" aria-selected={name === selected} onClick={() => onSelect(name)}>
            {name}
            {counts[name] > 0 && <b class="count">{counts[name]}</b>}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-label={selected} class="scrolls" key={selected}>
        {children[selected]}
      </div>
    </section>
  );
}
