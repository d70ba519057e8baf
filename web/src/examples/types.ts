import { type Example, example } from "./example";

const derivation = { panel: "derivation" };

export const WELCOME = example(
  "A typing derivation",
  derivation,
  "# Every view on this page answers as you type.",
  "# Change the 2 to true, and see where it fails.",
  "",
  "(λx:Int. x + 1) 2",
);

export const TYPES: Example[] = [
  WELCOME,
  example(
    "A term with no type",
    derivation,
    "# The tree shows how far the rules get.",
    "λb:Bool. if b then 1 else b",
  ),
  example(
    "Contexts and shadowing",
    derivation,
    "# The later x hides the earlier one.",
    "x : Bool ⊢ λx:Int. x : ?",
  ),
  example(
    "Types with no annotations",
    { panel: "type" },
    "# What is left out is found by unification.",
    "λf. λx. f (f x)",
    "λf. λg. λx. f (g x)",
    "λx. x x",
  ),
  example(
    "Substitution as a judgment",
    derivation,
    "# Here even substitution is given by rules.",
    "[x ↦ 1] (λy:Int. x) x = ?",
  ),
  example(
    "Free variables as a judgment",
    derivation,
    "# A binder takes its name out of the set.",
    "fv(λx:Int. x y) = ?",
  ),
  example(
    "A term that is stuck",
    { panel: "steps", stepMode: "all", stepRules: "cbv" },
    "# Types exist to rule this out.",
    "(λb. if b then 1 else 2) (3 + 4)",
  ),
];

export const MORE_TYPES: Example[] = [
  example(
    "Subtyping of functions",
    derivation,
    "# The parameter's direction is reversed.",
    "Float → Int <: Int → Top",
  ),
  example(
    "Joins",
    { panel: "type", typing: "sub" },
    "# A conditional gets the least type above both.",
    "if true then 1 else 2.5",
    'if true then 1 else "one"',
    "if true then λx:Int. x else λx:Float. x",
  ),
  example(
    "Polymorphic let",
    { panel: "type", typing: "poly" },
    "# Choose simple, and id can have only one type.",
    "let id = λx. x in",
    "if id true then id 1 else 0",
  ),
  example(
    "Pairs and sums",
    { panel: "type" },
    "# Products swap, and so do sums.",
    "λp. (snd p, fst p)",
    "λs. case s of inl a -> inr a | inr b -> inl b",
  ),
  example(
    "Records and subtyping",
    { ...derivation, deriveRules: "sub" },
    "# A record with more fields will do.",
    "{x:Int, y:Int} <: {x:Float}",
  ),
  example(
    "Lists",
    { find: "cbv" },
    "let rec map f list =",
    "  match list with",
    "    [] -> []",
    "  | x :: rest -> f x :: map f rest",
    "",
    "map (n -> n * n) [1, 2, 3, 4]",
  ),
  example(
    "System F",
    { ...derivation, deriveRules: "system-f" },
    "# A function that first takes a type.",
    "(ΛX. λx:X. x) [Int] 3",
  ),
];
