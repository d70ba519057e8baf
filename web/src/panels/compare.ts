// The library's HTML has what its JSON lacks: the systems in groups, and where
// they part. It is parsed apart from the page, and only its text is taken.
import { menu } from "../view/controls";
import { type Child, element } from "../view/dom";
import { code, note, prose, table } from "../view/text";
import { type Panel, systemChoices } from "./panel";

/** With terms between backquotes again. */
function textOf(node: Element | undefined): string {
  for (const term of node?.querySelectorAll("code") ?? [])
    term.replaceWith(`\`${term.textContent}\``);
  for (const lineBreak of node?.querySelectorAll("br") ?? [])
    lineBreak.replaceWith(" ");
  return node?.textContent ?? "";
}

function cellsOf(row: HTMLTableRowElement): Child[] {
  const [systems, result] = [textOf(row.cells[0]), textOf(row.cells[1])];
  const chips = systems
    .split(/,\s*/)
    .map((name) => element("span", "chip", name));
  return [
    element("div", "chips", ...chips),
    result.startsWith("`")
      ? code(result.replaceAll("`", ""), "term result")
      : element("span", "failure", ...prose(result)),
  ];
}

function comparison(html: string): Child[] {
  const parsed = new DOMParser().parseFromString(html, "text/html");
  const rows = [...parsed.querySelectorAll<HTMLTableRowElement>("tr:has(td)")];
  const remarks = [...parsed.querySelectorAll("p")].map(textOf);
  if (!rows.length) return [];
  return [
    table(["Systems", "Result"], rows.map(cellsOf)),
    ...remarks.map(note),
  ];
}

export const compare: Panel = {
  id: "compare",
  title: "Compare",
  controls(state, systems) {
    const choices = systemChoices(state, systems, "step", "eval");
    const one = menu("compareOne", "Compare", [
      ["", "every semantics"],
      ...choices,
    ]);
    return state.compareOne
      ? [one, menu("compareOther", "with", choices)]
      : [one];
  },
  command: ({ compareOne, compareOther }) => ({
    name: "compare",
    options: { rules: compareOne !== "" && `${compareOne},${compareOther}` },
  }),
  async render(job) {
    // The command's own limits are tighter than the page's.
    const limits = { timeout: undefined, "max-memory": undefined };
    const { outputs } = await job.run({
      format: "html",
      width: "0",
      ...limits,
    });
    return outputs.flatMap(comparison);
  },
};
