// Places a derivation's judgments. Widths are in characters, and a level is a
// judgment with its bar above it; the conclusion is at level 0.
import type { Derivation } from "../library/answers";

const GAP = 2.5;

export interface Place {
  node: Derivation;
  level: number;
  /** Where the judgment starts, and where the bar starts and ends. */
  left: number;
  barLeft: number;
  barRight: number;
}

export interface Layout {
  /** A conclusion comes before its premises. */
  places: Place[];
  /** What each level takes up, which lets subtrees tuck under each other. */
  extents: [left: number, right: number][];
}

export interface Measures {
  premises(node: Derivation): Derivation[];
  judgment(node: Derivation): number;
  label(node: Derivation): number;
}

function shift(layout: Layout, by: number): void {
  for (const place of layout.places) {
    place.left += by;
    place.barLeft += by;
    place.barRight += by;
  }
  layout.extents = layout.extents.map(([left, right]) => [
    left + by,
    right + by,
  ]);
}

/** Puts `next` as close to the right of `row` as it fits. */
function append(row: Layout, next: Layout): void {
  const overlaps = next.extents.map(
    ([left], level) => (row.extents[level]?.[1] ?? -Infinity) + GAP - left,
  );
  if (row.places.length) shift(next, Math.max(...overlaps));
  row.places = row.places.concat(next.places);
  next.extents.forEach(([left, right], level) => {
    row.extents[level] = [row.extents[level]?.[0] ?? left, right];
  });
}

function arrange(node: Derivation, level: number, measures: Measures): Layout {
  const row: Layout = { places: [], extents: [] };
  let [from, to] = [Infinity, -Infinity];
  for (const premise of measures.premises(node)) {
    const next = arrange(premise, level + 1, measures);
    append(row, next);
    const start = next.places[0]?.left ?? 0;
    [from, to] = [Math.min(from, start), start + measures.judgment(premise)];
  }
  const width = measures.judgment(node);
  const left = row.places.length ? (from + to - width) / 2 : 0;
  const [barLeft, barRight] = [
    Math.min(from, left),
    Math.max(to, left + width),
  ];
  return {
    places: [{ node, level, left, barLeft, barRight }, ...row.places],
    extents: [[barLeft, barRight + measures.label(node)], ...row.extents],
  };
}

/** Recursion goes only as deep as the tree is unfolded. */
export function layOut(root: Derivation, measures: Measures): Layout {
  const layout = arrange(root, 0, measures);
  shift(layout, -Math.min(...layout.extents.map(([left]) => left)));
  return layout;
}
