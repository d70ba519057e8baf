// What a panel is, and what it has to work with.
import type { Answer, System } from "../library/answers";
import type { Options, Outcome } from "../library/protocol";
import { MY_RULES, type State } from "../state";
import type { Choice, Control } from "../view/controls";
import type { Child } from "../view/dom";

export interface Command {
  name: string;
  options: Options;
  /** The program, unless given. */
  inputs?: string[];
}

/** One showing of a panel. */
export interface Job {
  state: State;
  /** Runs the panel's command with more options; its problems are shown. */
  run(more: Options): Promise<Outcome>;
  /** Runs any command, and keeps its problems to itself. */
  consult(command: Command): Promise<Outcome>;
  /** Drops the problems that other expressions have when they are run. */
  keepProblemsOf(answer: Answer): void;
  update(patch: Partial<State>): void;
  /** An update that writes over the user's text, and offers to undo that. */
  replace(patch: Partial<State>): void;
  /** Makes a copy of a built-in system the user's own, and opens it. */
  editRules(system: string, patch: Partial<State>): void;
}

export interface Panel {
  id: string;
  title: string;
  controls(state: State, systems: System[]): Control[];
  command(state: State): Command;
  render(job: Job): Promise<Child[]>;
  problemsLast?: boolean;
  /** What to say when there is nothing to show. */
  invitation?: string;
}

export const isLambda = (state: State) =>
  state.language !== "imp" && state.language !== "tm";

/** The systems for the language that have one of the judgments, or any. */
export function systemChoices(
  state: State,
  systems: System[],
  ...judgments: string[]
): Choice[] {
  const names = systems
    .filter(
      ({ result }) => result.startsWith("imp") === (state.language === "imp"),
    )
    .filter(
      (system) =>
        !judgments.length ||
        judgments.some((name) => system.judgments.includes(name)),
    )
    .map(({ result }) => result);
  return [...names, MY_RULES].map((name) => [name, name]);
}

/** The state leaves a choice blank if the usual one depends on the language. */
export function blankFor(usual: string, choices: Choice[]): Choice[] {
  return choices.map(([value, label]) => [value === usual ? "" : value, label]);
}

export function withOptions(command: Command, more: Options): Command {
  return { ...command, options: { ...command.options, ...more } };
}
