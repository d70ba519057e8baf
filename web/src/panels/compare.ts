// The library's HTML has what its JSON lacks: the systems in groups, and where
// they part. It is parsed apart from the page, and only its text is taken.
import type { State } from "../state";
import { menu } from "../view/controls";
import { type Child, element } from "../view/dom";
import { code, LONGEST_SHOWN, shortened, table } from "../view/text";
import { blankFor, isLambda, type Panel, systemChoices } from "./panel";

const textOf = (node?: Element) => node?.textContent ?? "";

function cellsOf(row: HTMLTableRowElement): Child[] {
  const [systems, result] = [textOf(row.cells[0]), textOf(row.cells[1])];
  const chips = systems
    .split(/,\s*/)
    .map((name) => element("span", "chip", name));
  return [
    element("div", "chips", ...chips),
    /^(error|no result): /.test(result)
      ? element("span", "failure", shortened(result, LONGEST_SHOWN))
      : code(result, "term result"),
  ];
}

function comparison(html: string): Child[] {
  const parsed = new DOMParser().parseFromString(html, "text/html");
  const rows = [...parsed.querySelectorAll("tr")].slice(1);
  const remarks = [...parsed.querySelectorAll("p")].map((remark) =>
    element("p", "note remark", textOf(remark)),
  );
  return rows.length
    ? [table(["Systems", "Result"], rows.map(cellsOf)), ...remarks]
    : [];
}

const usualRival = (state: State) => (isLambda(state) ? "cbn" : "imp");

export const compare: Panel = {
  id: "compare",
  title: "Compare",
  controls(state, systems) {
    const choices = systemChoices(state, systems, "step", "eval");
    const one = menu("compareOne", "Compare", [
      ["", "every semantics"],
      ...choices,
    ]);
    const other = menu(
      "compareOther",
      "with",
      blankFor(usualRival(state), choices),
    );
    return state.compareOne ? [one, other] : [one];
  },
  command(state) {
    const pair = [state.compareOne, state.compareOther || usualRival(state)];
    return {
      name: "compare",
      options: { rules: state.compareOne !== "" && pair.join() },
    };
  },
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
