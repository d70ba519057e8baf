// Keeps the chosen panel, and the editor's underlines, true to the state.
import { callOf, commandLine } from "./calls";
import type { Editor } from "./editor/editor";
import { type Problem, Status, trouble } from "./library/protocol";
import { Runner, Stopped, unlessStopped } from "./library/runner";
import { panelOf } from "./panels/all";
import { type Command, type Job, withOptions } from "./panels/panel";
import { fileName, shownText, type State, type Store } from "./state";
import { button, byId, type Child, element, refill } from "./view/dom";
import { note, problemView } from "./view/text";

/** Typing starts a run with the first limit, and Run one with the second. */
const SECONDS = { typing: "10", asked: "60" };
const MAX_MEMORY = "1G";
const PAUSE_MILLISECONDS = 200;
const MOST_PROBLEMS_SHOWN = 20;
/** For plain text, with some allowance for margins. */
const [PIXELS_PER_COLUMN, NARROWEST_COLUMNS] = [9, 40];

type Actions = Pick<Job, "replace" | "editRules">;

function lintCommand(state: State): Command {
  const text = shownText(state);
  const inputs = [fileName(state, text)];
  if (text === "rules") return { name: "rules", options: {}, inputs };
  if (text === "answer")
    return { name: "check", options: { timeout: "1" }, inputs };
  // The panel's command knows about judgments, and about a system's operators.
  const command = panelOf(state).command(state);
  const reader = command.inputs ? { name: "derive", options: {} } : command;
  return withOptions(reader, { "syntax-only": true });
}

/** The library's hint is about an option that the page has no field for. */
function withPageHint(problem: Problem): Problem {
  if (!problem.hint.includes("--timeout")) return problem;
  const hint = `it may never finish; the Run button waits ${SECONDS.asked} s`;
  return { ...problem, hint };
}

export class Results {
  private readonly runner: Runner;
  private readonly linter: Runner;
  private readonly output = byId("output");
  private timer: number | undefined;
  /** Counts the runs, so that one can tell that it has been overtaken. */
  private latest = 0;

  constructor(
    module: WebAssembly.Module,
    private readonly store: Store,
    private readonly editor: Editor,
    private readonly actions: Actions,
  ) {
    [this.runner, this.linter] = [new Runner(module), new Runner(module)];
    store.watch((_, changed) => {
      if (changed.size === 1 && changed.has("file")) return this.lint();
      const typed = ["program", "rules", "answer", "start"].includes(
        [...changed].join(),
      );
      this.schedule(typed ? PAUSE_MILLISECONDS : 0);
    });
  }

  private schedule(milliseconds: number): void {
    this.abandon();
    this.setBusy(true);
    this.timer = window.setTimeout(
      () => this.run(SECONDS.typing),
      milliseconds,
    );
  }

  private abandon(): void {
    this.latest++;
    clearTimeout(this.timer);
    this.runner.stop();
    this.linter.stop();
  }

  private setBusy(busy: boolean): void {
    this.output.ariaBusy = `${busy}`;
    byId("run").textContent = busy ? "Stop" : "Run";
    document.body.classList.toggle("busy", busy);
  }

  toggle(): void {
    if (this.output.ariaBusy !== "true") return this.run();
    this.abandon();
    this.show([problemView(trouble("stopped"))]);
  }

  run(timeout = SECONDS.asked): void {
    this.abandon();
    this.setBusy(true);
    this.lint();
    const turn = this.latest;
    this.render(timeout).then(
      (content) => turn === this.latest && this.show(content),
      (error: unknown) => {
        if (error instanceof Stopped) return;
        this.show([problemView(trouble(String(error)))]);
      },
    );
  }

  private show(content: Child[]): void {
    this.setBusy(false);
    refill(this.output, content);
  }

  private lint(): void {
    const { state } = this.store;
    const blank = state[shownText(state)].trim() === "";
    this.linter
      .run(callOf(state, lintCommand(state)))
      .then(({ problems }) => this.editor.mark("lint", blank ? [] : problems))
      .catch(unlessStopped);
  }

  private problem(problem: Problem): Child {
    const text = this.editor.textOf(problem);
    const where = text === "rules" ? "Rules, line" : "Line";
    const place = button(
      `${where} ${problem.line}`,
      () => this.editor.reveal(problem),
      {
        class: "button quiet end",
      },
    );
    return problemView(withPageHint(problem), text && place);
  }

  private jobFor(
    state: State,
    timeout: string,
    found: { problems: Problem[] },
  ): Job {
    const columns = Math.max(
      NARROWEST_COLUMNS,
      Math.floor(this.output.clientWidth / PIXELS_PER_COLUMN),
    );
    const consult = (command: Command) => {
      const options = { timeout, "max-memory": MAX_MEMORY, ...command.options };
      const width = command.name === "falsify" ? columns : 0;
      return this.runner.run(callOf(state, { ...command, options }, width));
    };
    return {
      ...{ state, consult, ...this.actions },
      update: (patch) => this.store.update(patch),
      run: async (more) => {
        const outcome = await consult(
          withOptions(panelOf(state).command(state), more),
        );
        found.problems = outcome.problems;
        return outcome;
      },
      keepProblemsOf({ message }) {
        found.problems = found.problems.filter(
          (problem) =>
            problem.message === message ||
            problem.warning ||
            (problem.status === Status.badInput && state.choices === ""),
        );
      },
    };
  }

  private async render(timeout: string): Promise<Child[]> {
    const { state } = this.store;
    const panel = panelOf(state);
    byId("command").textContent = commandLine(
      callOf(state, panel.command(state)),
    );
    const found = { problems: [] as Problem[] };
    const content = await panel.render(this.jobFor(state, timeout, found));
    this.editor.mark(
      "run",
      found.problems.filter(({ status }) => status !== Status.noVerdict),
    );
    const problems = found.problems
      .slice(0, MOST_PROBLEMS_SHOWN)
      .map((problem) => this.problem(problem));
    if (problems.length || content.some(Boolean))
      return panel.problemsLast
        ? [...content, ...problems]
        : [...problems, ...content];
    const invitation =
      panel.invitation ??
      "Write an expression under Program, or open an example.";
    return [element("div", "empty", note(invitation))];
  }
}
