import { type Example, example, file } from "./example";

const imp = { language: "imp" };
const machine = { language: "tm" };
const allSteps = { panel: "steps", stepMode: "all" };
const euclid = { ...imp, program: file("gcd.imp"), start: "a=1071, b=462" };

export const MODELS: Example[] = [
  { title: "An IMP program", state: euclid },
  example(
    "A derivation for a loop",
    { ...imp, panel: "derivation", treeView: "outline", start: "n=1" },
    "# Each round of the loop is a premise of the last.",
    "while n <= 2 do n = n + 1 end",
  ),
  example(
    "IMP, step by step",
    { ...imp, ...allSteps },
    "# Watch the state change.",
    "x = 2;",
    "if x <= 2 then y = x * x else y = 0 end",
  ),
  example(
    "Stopping early",
    { ...imp, panel: "compare" },
    "# Is the right operand of `or` evaluated?",
    "if true or 1 / 0 <= 1 then x = 1 else x = 2 end",
  ),
  example(
    "Effects, in either order",
    {
      ...imp,
      panel: "derivation",
      deriveRules: "imp-any-order",
      deriveAll: "yes",
      start: "x=0",
    },
    "# The result depends on which operand is first.",
    "y = (x = 1) + x",
  ),
  {
    title: "A Turing machine",
    state: {
      ...machine,
      ...allSteps,
      program: file("increment.tm"),
      start: "1011",
    },
  },
  {
    title: "A busy beaver",
    state: { ...machine, ...allSteps, program: file("beaver4.tm") },
  },
  {
    title: "A machine as a λ-term",
    state: {
      ...machine,
      panel: "notation",
      program: file("increment.tm"),
      start: "1011",
    },
  },
];
