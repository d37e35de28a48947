import type { Fetch } from '../../src/core/query-plan.js';

export const card = { width: 236, height: 84 };
const gap = { x: 64, y: 12 };
export const headingHeight = 26;

export interface Placed {
  readonly fetch: Fetch;
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  /** The fetches of one step wait for none of each other, so they can run in parallel. */
  readonly steps: readonly { readonly x: number; readonly cards: readonly Placed[] }[];
  /** SVG paths, from a fetch to one that waits for it. */
  readonly arrows: readonly { readonly from: number; readonly to: number; readonly path: string }[];
  readonly width: number;
  readonly height: number;
}

export function layOut(fetches: readonly Fetch[]): Layout {
  const columns = inSteps(fetches);
  const rows = Math.max(...columns.map(({ length }) => length));
  const steps = columns.map((column, index) => {
    const x = index * (card.width + gap.x);
    const top = headingHeight + ((rows - column.length) * (card.height + gap.y)) / 2;
    return {
      x,
      cards: column.map((fetch, row) => ({ fetch, x, y: top + row * (card.height + gap.y) })),
    };
  });
  const placed = new Map(steps.flatMap(({ cards }) => cards).map((each) => [each.fetch.id, each]));
  const arrows = [...placed.values()].flatMap((to) =>
    to.fetch.after.flatMap((id) => {
      const from = placed.get(id);
      return from ? { from: id, to: to.fetch.id, path: curve(from, to) } : [];
    }),
  );
  const width = columns.length * (card.width + gap.x) - gap.x;
  return { steps, arrows, width, height: headingHeight + rows * (card.height + gap.y) - gap.y };
}

function inSteps(fetches: readonly Fetch[]): Fetch[][] {
  const stepOf = new Map<number, number>();
  const steps: Fetch[][] = [];
  for (const fetch of fetches) {
    const step = Math.max(-1, ...fetch.after.map((id) => stepOf.get(id) ?? 0)) + 1;
    stepOf.set(fetch.id, step);
    (steps[step] ??= []).push(fetch);
  }
  return steps;
}

function curve(from: Placed, to: Placed): string {
  const [x1, y1] = [from.x + card.width, from.y + card.height / 2];
  const [x2, y2] = [to.x - 2, to.y + card.height / 2];
  const bend = gap.x / 2;
  return `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2 - 5} ${y2}H${x2}m-6 -4l6 4l-6 4`;
}
