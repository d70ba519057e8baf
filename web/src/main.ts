import { callOf, ruleSource } from "./calls";
import { Editor } from "./editor/editor";
import { type Example, FIRST_EXAMPLE } from "./examples/all";
import { bindHeader } from "./header";
import { isLink, savedState, saveState, stateInLink } from "./keeping";
import { answersOf, type System } from "./library/answers";
import { trouble } from "./library/protocol";
import { loadLibrary, Runner } from "./library/runner";
import { panelOf, PANELS } from "./panels/all";
import { Results } from "./results";
import { BLANK, LANGUAGES, MY_RULES, type State, Store, TEXTS } from "./state";
import {
  bindControls,
  bindTabs,
  type Choice,
  type Control,
  menu,
  selectOf,
} from "./view/controls";
import { button, byId, refill } from "./view/dom";
import { dismissNotice, notify } from "./view/overlays";
import { problemView } from "./view/text";

const SYMBOLS = "λ → ⊢ ↦ ⇓ →β →α ⟨ ⟩ ∅ Γ τ Λ ∀".split(" ");

const store = new Store(savedState() ?? { ...BLANK, ...FIRST_EXAMPLE.state });
/** The texts as the page last wrote them, which nobody would miss. */
let untouched: Partial<State> = savedState() ? {} : store.state;

function replace(patch: Partial<State>): void {
  const before = store.state;
  store.update(patch);
  const lost = TEXTS.some(
    (text) => ![store.state[text], untouched[text], ""].includes(before[text]),
  );
  untouched = { ...untouched, ...patch };
  if (lost)
    notify("Your text was replaced.", ["Undo", () => store.update(before)]);
}

/** The texts that an example does not have stay as they are. */
function opened({ state }: Example): State {
  const { program, language, start, rules, answer } = store.state;
  const kept = state.program ? {} : { program, language, start };
  return { ...BLANK, rules, answer, ...kept, ...state };
}

function editRules(system: string, patch: Partial<State>): void {
  const rules = ruleSource(system);
  replace({ ...patch, file: "rules", ...(rules ? { rules } : {}) });
}

async function followLink(): Promise<void> {
  const { hash, pathname, search } = location;
  if (!isLink(hash)) return;
  // From here on it is the user's own work, which a reload must keep.
  history.replaceState(null, "", pathname + search);
  try {
    replace(await stateInLink(hash));
  } catch {
    notify("That link is damaged, or was cut short.", [
      "Keep my work",
      dismissNotice,
    ]);
  }
}

function programControls({ file, language }: State): Control[] {
  if (file !== "program") return [];
  const { stepRules, deriveRules, compareOne, compareOther, start } = BLANK;
  const languages: Control = {
    ...menu("language", "Language", Object.entries(LANGUAGES)),
    resets: { stepRules, deriveRules, compareOne, compareOther, start },
  };
  const field = { key: "start", kind: "text" } as const;
  if (language === "imp")
    return [languages, { ...field, label: "State", placeholder: "x=1, y=2" }];
  if (language === "tm")
    return [languages, { ...field, label: "Tape", placeholder: "blank" }];
  return [
    languages,
    { key: "letters", kind: "flag", label: "One-letter names" },
  ];
}

/** The copy takes its original's place in whichever menu had that. */
function useOwnRules(system: System): Partial<State> {
  const has = (name: string) => system.judgments.includes(name);
  return {
    deriveRules: MY_RULES,
    ...(has("type") && { typing: MY_RULES, claimTyping: MY_RULES }),
    ...(has("step") && { stepRules: MY_RULES }),
    ...((has("step") || has("eval")) && { claimOne: MY_RULES }),
  };
}

function bindRuleCopier(systems: System[]): void {
  const choices = systems.map(({ result }): Choice => [result, result]);
  const select = selectOf(
    [["", "a built-in system…"], ...choices],
    "",
    (name) => {
      const system = systems.find(({ result }) => result === name);
      if (system) editRules(name, useOwnRules(system));
    },
  );
  byId("copier").append(select);
  store.watch(({ file, rules }) => {
    byId("copier").hidden = file !== "rules";
    if (rules !== ruleSource(select.value)) select.value = "";
  });
}

function bindPanes(editor: Editor): void {
  const files: Choice[] = [
    ["program", "Program"],
    ["rules", "Rules"],
    ["answer", "Answer"],
  ];
  // An answer is only ever checked, and only an answer is.
  bindTabs(byId("files"), store, "file", files, (file) =>
    store.update(file === "answer" ? { file, panel: "check" } : { file }),
  );
  const panels = PANELS.map(({ id, title }): Choice => [id, title]);
  bindTabs(byId("panels"), store, "panel", panels, (panel) => {
    const { file } = store.state;
    const other = file === "answer" ? "program" : file;
    store.update({ panel, file: panel === "check" ? "answer" : other });
  });
  bindControls(byId("program-controls"), store, programControls);
  byId("symbols").append(
    ...SYMBOLS.map((symbol) =>
      button(symbol, () => editor.type(symbol), {
        class: "symbol",
        tabindex: "-1",
      }),
    ),
  );
  // A phone's keyboard stays up only while the editor keeps the focus.
  byId("symbols").onmousedown = (event) => event.preventDefault();
}

function keepSaving(): void {
  let warned = false;
  store.watch((state) => {
    if (saveState(state) || warned) return;
    warned = true;
    notify("This browser will not keep your work. Use Share to save it.");
  });
}

async function start(): Promise<void> {
  const editor = new Editor(byId("editor"), store);
  bindHeader(store, (example) => replace(opened(example)));
  bindPanes(editor);
  await followLink();
  addEventListener("hashchange", () => void followLink());
  keepSaving();

  const module = await loadLibrary();
  const listing = { name: "rules", options: { json: true }, inputs: [] };
  const systems = answersOf<System>(
    await new Runner(module).run(callOf(BLANK, listing)),
  );
  bindRuleCopier(systems);
  bindControls(byId("panel-controls"), store, (state) =>
    panelOf(state).controls(state, systems),
  );
  const results = new Results(module, store, editor, { replace, editRules });
  byId("run").onclick = () => results.toggle();
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey))
      results.run();
  });
}

start().catch((error: unknown) => {
  const hint = "it needs a recent browser, and to be served over HTTP";
  const message = `the playground could not start: ${String(error)}`;
  refill(byId("output"), [problemView(trouble(message, hint))]);
});
