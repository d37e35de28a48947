import type { Slot } from './series.js';

interface Props {
  readonly title: string;
  readonly slots: readonly Slot[];
  readonly measure: 'count' | 'meanMs';
  format(value: number): string;
}

/** A bar for each slot. In a chart of calls, the part that had errors is marked. */
export function Chart({ title, slots, measure, format }: Props) {
  const peak = Math.max(...slots.map((slot) => slot[measure]));
  const labels = slots.map(({ label }) => label).filter(Boolean);
  return (
    <figure className="card chart" data-measure={measure}>
      <figcaption>
        <h2>{title}</h2>
        <span>{peak > 0 ? `Peak ${format(peak)}` : 'No calls in this time'}</span>
      </figcaption>
      <div className="bars" role="img" aria-label={`${title}: peak ${format(peak)}`}>
        {slots.map((slot, index) => (
          <div
            key={index}
            title={
              slot.label && `${slot.label}: ${format(slot[measure])}, ${slot.errors} with errors`
            }
          >
            {slot.count > 0 && (
              <div className="bar" style={{ height: `${(100 * slot[measure]) / peak}%` }}>
                {measure === 'count' && (
                  <div style={{ height: `${(100 * slot.errors) / slot.count}%` }} />
                )}
              </div>
            )}
          </div>
        ))}
      </div>
      <footer>
        <span>{slots[0]?.label}</span>
        <span>{labels.at(-1)}</span>
      </footer>
    </figure>
  );
}
