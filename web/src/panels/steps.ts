import { answersOf, type Step, type Trace } from "../library/answers";
import type { State } from "../state";
import { type Choice, type Control, menu, selectOf } from "../view/controls";
import { button, type Child, count, element } from "../view/dom";
import { exportButton } from "../view/export";
import { redexPicker, termWithRedex } from "../view/redexes";
import { code, note, prose, shortened, table } from "../view/text";
import {
  blankFor,
  type Command,
  isLambda,
  type Job,
  type Panel,
  systemChoices,
  withOptions,
} from "./panel";

const ARROWS = { beta: "→β", alpha: "→α", def: "=", delta: "↦" };
/** Of a long reduction, this many steps are shown at each end. */
const SHOWN_AT_EACH_END = 100;
const STEPS_TO_FINISH = 200;

function modeOf(state: State): string {
  const { language, stepMode } = state;
  const lacking =
    language === "tm" || (stepMode === "table" && !isLambda(state));
  return lacking ? "all" : stepMode;
}

function command(state: State): Command {
  const mode = modeOf(state);
  if (mode === "table")
    return { name: "step", options: { table: true, rules: state.tableRules } };
  const rules =
    state.language !== "tm" && state.stepRules !== "" && state.stepRules;
  return {
    name: "step",
    options: { rules, choose: mode === "hand" && state.choices },
  };
}

function row(before: Step | undefined, term: Child, after?: Step): HTMLElement {
  return element(
    "li",
    {},
    element("span", "arrow", before && ARROWS[before.kind]),
    term,
    element("span", "rule", after?.rule),
  );
}

function rows(first: string, steps: Step[], last: Child): HTMLElement {
  const hidden = steps.length - 2 * SHOWN_AT_EACH_END;
  const past = steps.map((step, index) => {
    const skipped = index - SHOWN_AT_EACH_END;
    if (skipped >= 0 && skipped < hidden)
      return (
        skipped === 0 &&
        element("li", "gap", `⋮  ${count(hidden, "more step")}`)
      );
    const before = steps[index - 1];
    return row(before, termWithRedex(before?.term ?? first, step.span), step);
  });
  const current = row(steps.at(-1), last);
  current.classList.add("current");
  return element("ol", "trace", ...past, current);
}

function tally(steps: Step[]): HTMLElement {
  const real = steps.filter(({ kind }) => kind === "beta" || kind === "delta");
  return element("span", "tally", count(real.length, "step"));
}

function byHand(job: Job, trace: Trace, exporter: Child): Child[] {
  const { term: first = "", steps = [], redexes = [] } = trace;
  // Choices past the end of the reduction were never used.
  const made = job.state.choices.split(",").slice(0, steps.length);
  const choose = (choices: (string | number)[]) =>
    job.update({ choices: choices.join(",") });
  const add = (...more: number[]) => choose([...made, ...more]);
  const [term, choices] = redexPicker(
    steps.at(-1)?.term ?? first,
    redexes,
    add,
  );
  const [atStart, atEnd] = [
    { disabled: !steps.length },
    { disabled: !redexes.length },
  ];
  const tools = element(
    "div",
    "toolbar leading",
    button("Restart", () => choose([]), atStart),
    button("Back", () => choose(made.slice(0, -1)), atStart),
    button("Next", () => add(0), { ...atEnd, class: "button primary" }),
    button(
      "Finish",
      () => add(...Array<number>(STEPS_TO_FINISH).fill(0)),
      atEnd,
    ),
    tally(steps),
    exporter,
  );
  const prompt = redexes.length
    ? "Click a redex to reduce it."
    : "No redex is left.";
  const picker = element("div", "picker", note(prompt), choices);
  if (steps.length)
    requestAnimationFrame(() => choices.scrollIntoView({ block: "nearest" }));
  return [element("div", "card", tools, rows(first, steps, term), picker)];
}

function whole(
  { term: first = "", steps = [] }: Trace,
  exporter: Child,
): Child[] {
  const list = rows(first, steps, code(steps.at(-1)?.term ?? first));
  return [
    element(
      "div",
      "card",
      element("div", "toolbar leading", tally(steps), exporter),
      list,
    ),
  ];
}

function evaluationTable({ steps = [], result }: Trace): Child[] {
  const cells = steps
    .slice(0, 2 * SHOWN_AT_EACH_END)
    .map((step) => [
      code(step.target ?? ""),
      code(step.knowledge ?? ""),
      element("span", {}, ...prose(step.action ?? "")),
    ]);
  const hidden = steps.length - cells.length;
  if (hidden) cells.push([note(`⋮  ${count(hidden, "more row")}`)]);
  if (result) cells.push([code(result, "term result")]);
  return [table(["Target", "Knowledge", "Action"], cells)];
}

/** As an image, the picture can hold nothing but a picture. */
async function spaceTime(job: Job): Promise<Child> {
  const { outputs } = await job.consult(
    withOptions(command(job.state), { format: "svg" }),
  );
  const src = `data:image/svg+xml,${encodeURIComponent(outputs[0] ?? "")}`;
  const image = element("img", { src, alt: "The tape at each step" });
  return outputs.length > 0 && element("div", "card picture", image);
}

function expressionMenu(job: Job, traces: Trace[], chosen: number): Child {
  const choices = traces.map(({ term }, index): Choice => [
    `${index}`,
    `${index + 1}.  ${shortened(term ?? "", 50)}`,
  ]);
  const select = selectOf(choices, `${chosen}`, (stepItem) =>
    job.update({ stepItem }),
  );
  select.dataset.focus = "expression";
  return element("label", "field", element("span", {}, "Expression"), select);
}

export const steps: Panel = {
  id: "steps",
  title: "Steps",
  command,
  controls(state, systems) {
    if (state.language === "tm") return [];
    const modes: Choice[] = [
      ["hand", "By hand"],
      ["all", "All steps"],
    ];
    if (isLambda(state)) modes.push(["table", "Table"]);
    const mode: Control = {
      key: "stepMode",
      label: "Mode",
      kind: "switch",
      choices: modes,
    };
    if (modeOf(state) === "table")
      return [
        mode,
        menu("tableRules", "Rules", systemChoices(state, systems, "eval")),
      ];
    const usual = isLambda(state) ? "normal" : "imp-steps";
    const choices = blankFor(usual, systemChoices(state, systems, "step"));
    return [mode, menu("stepRules", "Rules", choices)];
  },
  async render(job) {
    const mode = modeOf(job.state);
    const traces = answersOf<Trace>(await job.run({ json: true })).filter(
      (trace) => trace.steps,
    );
    const index = Math.min(Number(job.state.stepItem) || 0, traces.length - 1);
    const trace = traces[index];
    if (!trace) return [];
    job.keepProblemsOf(trace);
    const exporter = exportButton({
      ...{ name: "reduction", index, total: traces.length },
      formats: ["latex", "svg", "outline", "text"],
      write: (format) =>
        job.consult(withOptions(command(job.state), { format })),
    });
    const menu = traces.length > 1 && expressionMenu(job, traces, index);
    if (mode === "table") return [menu, ...evaluationTable(trace)];
    if (mode === "hand") return [menu, ...byHand(job, trace, exporter)];
    const picture = job.state.language === "tm" && (await spaceTime(job));
    return [menu, picture, ...whole(trace, exporter)];
  },
};
