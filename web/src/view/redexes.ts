// Terms with their redexes marked.
import type { Redex, Span } from "../library/answers";
import { button, element, present } from "./dom";
import { code, coloured, LONGEST_SHOWN, shortened } from "./text";

const MOST_REDEXES = 60;
const LONGEST_EXCERPT = 36;

/** Spans nest, as subterms do. `marks` has the element that wraps each. */
function marked(term: string, marks: [Span, HTMLElement][]): HTMLElement {
  const characters = [...term];
  const root = element("code", "term");
  const open: [number, HTMLElement][] = [[characters.length, root]];
  let at = 0;
  const writeUpTo = (end: number) => {
    const text = characters.slice(at, end).join("");
    open.at(-1)?.[1].append(...present(coloured(text)));
    at = Math.max(at, end);
  };
  const closeUpTo = (offset: number) => {
    for (let last; (last = open.at(-1)) && last[0] <= offset; open.pop())
      writeUpTo(last[0]);
  };
  const outerFirst = marks.toSorted(([a], [b]) => a[0] - b[0] || b[1] - a[1]);
  for (const [[start, end], mark] of outerFirst) {
    closeUpTo(start);
    writeUpTo(start);
    open.at(-1)?.[1].append(mark);
    open.push([end, mark]);
  }
  closeUpTo(Infinity);
  return root;
}

export function termWithRedex(term: string, span?: Span): HTMLElement {
  if (!span || term.length > LONGEST_SHOWN) return code(term);
  return marked(term, [[span, element("mark", "reduced")]]);
}

/**
 * The term, in which a redex can be clicked, and a button for each: those serve
 * the keyboard, and reach a redex that inner ones cover.
 */
export function redexPicker(
  term: string,
  redexes: Redex[],
  pick: (number: number) => void,
): [HTMLElement, HTMLElement] {
  const characters = [...term];
  const marks: [Span, HTMLElement][] = [];
  const buttons = redexes.slice(0, MOST_REDEXES).map((redex, index) => {
    const className = `redex${redex.next ? " next" : ""}`;
    const mark = element("mark", { class: className, title: redex.rule });
    mark.onclick = (event) => {
      event.stopPropagation();
      pick(index + 1);
    };
    marks.push([redex.span, mark]);
    const excerpt = characters.slice(...redex.span).join("");
    const node = button("", () => pick(index + 1), {
      class: `button choice${redex.next ? " next" : ""}`,
      "data-focus": redex.next ? "next redex" : `redex ${index}`,
    });
    node.append(
      code(shortened(excerpt, LONGEST_EXCERPT)),
      element("span", "rule", redex.rule),
    );
    node.onpointerenter = node.onfocus = () => mark.classList.add("lit");
    node.onpointerleave = node.onblur = () => mark.classList.remove("lit");
    return node;
  });
  return [
    term.length > LONGEST_SHOWN ? code(term) : marked(term, marks),
    element(
      "div",
      { class: "choices", role: "group", "aria-label": "Redexes" },
      ...buttons,
    ),
  ];
}
