import {
  type Answer,
  answersOf,
  type Derivation,
  type System,
} from "../library/answers";
import { MY_RULES, type State } from "../state";
import { menu } from "../view/controls";
import { button, type Child, count, element } from "../view/dom";
import { exportButton } from "../view/export";
import { zoomable } from "../view/figure";
import { openDialog } from "../view/overlays";
import { code, note } from "../view/text";
import { Tree } from "../view/tree";
import {
  type Command,
  type Job,
  type Panel,
  systemChoices,
  withOptions,
} from "./panel";

const MOST_TREES = 12;

interface Derived extends Answer {
  derivation: Derivation;
  rules: string;
  environments?: string[];
}

function command({ deriveRules, deriveAll }: State): Command {
  const options = {
    rules: deriveRules !== "" && deriveRules,
    all: deriveAll !== "",
  };
  return { name: "derive", options };
}

function figure(job: Job, all: Derived[], answer: Derived): HTMLElement {
  const exporter = exportButton({
    ...{ name: "derivation", index: all.indexOf(answer), total: all.length },
    formats: ["bussproofs", "ebproof", "mathpartir", "svg", "outline", "tree"],
    write: (format) => job.consult(withOptions(command(job.state), { format })),
  });
  const outline = job.state.treeView === "outline";
  const tree = new Tree(answer.derivation, outline ? "outline" : "tree");
  const hint = element("span", "tally", "Click a judgment to fold it");
  const enlarge = () =>
    openDialog(
      "Derivation",
      "enlarged",
      zoomable(new Tree(answer.derivation, "tree")),
    );
  const node = outline
    ? element(
        "figure",
        "card",
        tree.node,
        element("figcaption", "toolbar", hint, exporter),
      )
    : zoomable(tree, button("Enlarge", enlarge), hint, exporter);
  if (answer.environments)
    node.prepend(code(answer.environments.join("\n"), "term legend"));
  return node;
}

function rulesUsedBy(answers: Derived[]): Set<string | null> {
  const used = new Set<string | null>();
  const pending = answers.map(({ derivation }) => derivation);
  for (let node; (node = pending.pop());) {
    used.add(node.rule);
    for (const premise of node.premises) pending.push(premise);
  }
  return used;
}

async function gallery(job: Job, answers: Derived[]): Promise<Child> {
  const name = job.state.deriveRules || answers[0]?.rules;
  if (!name || !answers.length) return undefined;
  const listing = { name: "rules", options: { json: true }, inputs: [name] };
  const [system] = answersOf<System>(await job.consult(listing));
  const used = rulesUsedBy(answers);
  const rules = (system?.rules ?? []).filter(({ rule }) => used.has(rule));
  const edit = button("Edit these rules", () =>
    job.editRules(name, { deriveRules: MY_RULES }),
  );
  return element(
    "section",
    "gallery",
    element("header", {}, element("h3", {}, `Rules used, from ${name}`), edit),
    element(
      "div",
      "scrolls",
      ...rules.map((rule) => new Tree(rule, "rule").node),
    ),
  );
}

export const derivation: Panel = {
  id: "derivation",
  title: "Derivation",
  command,
  controls: (state, systems) => [
    {
      ...{ key: "treeView", label: "View", kind: "switch" },
      choices: [
        ["tree", "Tree"],
        ["outline", "Outline"],
      ],
    },
    menu("deriveRules", "Rules", [
      ["", "automatic"],
      ...systemChoices(state, systems),
    ]),
    { key: "deriveAll", label: "Every derivation", kind: "flag" },
  ],
  async render(job) {
    const all = answersOf<Partial<Derived>>(
      await job.run({ json: true }),
    ).filter((answer): answer is Derived => answer.derivation !== undefined);
    const shown = all.slice(0, MOST_TREES);
    return [
      ...shown.map((answer) => figure(job, all, answer)),
      all.length > shown.length &&
        note(
          `These are the first ${MOST_TREES} of ${count(all.length, "derivation")}.`,
        ),
      await gallery(job, shown),
    ];
  },
};
