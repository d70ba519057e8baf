// Everything that a link shares and a reload keeps. Every part is a string.

export const BLANK = {
  program: "",
  rules: "",
  answer: "",
  file: "program",
  language: "lam",
  /** An IMP program's state, or a Turing machine's tape. */
  start: "",
  letters: "",
  panel: "value",
  find: "nf",
  show: "term",
  upTo: "beta",
  via: "machine",
  typing: "simple",
  stepRules: "",
  stepMode: "hand",
  tableRules: "env-cbv",
  stepItem: "0",
  choices: "",
  deriveRules: "",
  deriveAll: "",
  treeView: "tree",
  compareOne: "",
  compareOther: "",
  claim: "safety",
  claimTyping: "simple",
  claimOne: "cbv",
  claimOther: "cbn",
  seed: "1",
};

export type State = typeof BLANK;
export type Key = keyof State;

export const TEXTS = ["program", "rules", "answer"] as const;
export type Text = (typeof TEXTS)[number];

export const LANGUAGES = {
  lam: "λ-terms",
  imp: "IMP",
  tm: "Turing machine",
  f: "TAPL",
};

export const MY_RULES = "my.rules";

export function fileName(state: State, text: Text): string {
  if (text === "program") return `program.${state.language}`;
  return text === "rules" ? MY_RULES : "answer.txt";
}

export function shownText(state: State): Text {
  return TEXTS.find((text) => text === state.file) ?? "program";
}

/** Takes only what a state has from a value that anyone may have written. */
export function stateFrom(value: unknown): State {
  if (typeof value !== "object" || !value) throw new Error("it is no state");
  const state = { ...BLANK };
  for (const [key, part] of Object.entries(value))
    if (Object.hasOwn(BLANK, key) && typeof part === "string")
      state[key as Key] = part.replace(/\r\n?/g, "\n");
  if (!Object.hasOwn(LANGUAGES, state.language)) state.language = "lam";
  return state;
}

export function serialize(state: State): string {
  const changed = Object.entries(state).filter(
    ([key, part]) => part !== BLANK[key as Key],
  );
  return JSON.stringify(Object.fromEntries(changed));
}

type Listener = (state: State, changed: Set<Key>) => void;

export class Store {
  private readonly listeners: Listener[] = [];

  constructor(public state: State) {}

  update(patch: Partial<State>): void {
    const next = { ...this.state, ...patch };
    const differs = (key: Key) => next[key] !== this.state[key];
    // Choices of redexes are about one term and one system.
    const replanned = (["program", "stepRules", "stepItem"] as const).some(
      differs,
    );
    if (replanned && patch.choices === undefined) next.choices = "";
    const changed = new Set((Object.keys(next) as Key[]).filter(differs));
    this.state = next;
    if (changed.size)
      for (const listener of this.listeners) listener(next, changed);
  }

  /** The listener is called at once too, as if everything had changed. */
  watch(listener: Listener): void {
    this.listeners.push(listener);
    listener(this.state, new Set(Object.keys(BLANK) as Key[]));
  }
}
