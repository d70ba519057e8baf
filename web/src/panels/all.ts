import type { State } from "../state";
import { check } from "./check";
import { compare } from "./compare";
import { derivation } from "./derivation";
import { falsify } from "./falsify";
import type { Panel } from "./panel";
import { steps } from "./steps";
import { notation, type, value } from "./value";

export const PANELS = [
  value,
  type,
  steps,
  derivation,
  compare,
  check,
  falsify,
  notation,
];

export function panelOf(state: State): Panel {
  return PANELS.find(({ id }) => id === state.panel) ?? value;
}
