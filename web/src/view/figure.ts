// A frame in which a tree can be zoomed and dragged.
import { button, type Child, element } from "./dom";
import type { Tree } from "./tree";

/** Font sizes, in pixels. */
const SIZES = { least: 3, legible: 10, usual: 15, most: 36 };
const ZOOM_STEP = 1.25;
const EMS_PER_CHARACTER = 0.6;
const PADDING_PIXELS = 40;

function letDrag(frame: HTMLElement): void {
  frame.onpointermove = (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1)
      frame.scrollBy(-event.movementX, -event.movementY);
  };
}

function showConclusion(frame: HTMLElement): void {
  const conclusion = frame.querySelector(".judgment")?.getBoundingClientRect();
  if (!conclusion) return;
  const { left, right } = frame.getBoundingClientRect();
  // No further than is needed, and never past the conclusion's start.
  const needed = conclusion.right - right + PADDING_PIXELS;
  const most = conclusion.left - left - PADDING_PIXELS / 2;
  frame.scrollBy(Math.min(needed, most), frame.scrollHeight);
}

export function zoomable(tree: Tree, ...tools: Child[]): HTMLElement {
  const frame = element(
    "div",
    {
      class: "frame",
      tabindex: "0",
      role: "group",
      "aria-label": "Derivation",
    },
    tree.node,
  );
  let size = SIZES.usual;
  const resize = (wanted: number) => {
    const middle =
      (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    size = Math.min(Math.max(wanted, SIZES.least), SIZES.most);
    tree.node.style.fontSize = `${size}px`;
    frame.scrollLeft = middle * frame.scrollWidth - frame.clientWidth / 2;
  };
  const fitting = () => {
    const width = frame.clientWidth - PADDING_PIXELS;
    return Math.min(width / (tree.width * EMS_PER_CHARACTER), SIZES.usual);
  };
  // The frame has no width until it is on the page.
  const arrival = new ResizeObserver(() => {
    if (!frame.clientWidth) return;
    arrival.disconnect();
    resize(Math.max(fitting(), SIZES.legible));
    showConclusion(frame);
  });
  arrival.observe(frame);
  letDrag(frame);
  frame.onwheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    resize(size * Math.exp(-event.deltaY / 300));
  };
  const zoom = element(
    "div",
    { class: "switch", role: "group", "aria-label": "Zoom" },
    button("−", () => resize(size / ZOOM_STEP), { "aria-label": "Zoom out" }),
    button("Fit", () => resize(fitting())),
    button("+", () => resize(size * ZOOM_STEP), { "aria-label": "Zoom in" }),
  );
  const bar = element("figcaption", "toolbar", zoom, ...tools);
  return element("figure", "card", frame, bar);
}
