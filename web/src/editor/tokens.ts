// A rough reading of the language, for colour only. The library alone decides
// what text means.

export const KINDS = [
  "comment",
  "keyword",
  "binder",
  "constant",
  "string",
  "type",
  "relation",
  "rule",
  "mark",
] as const;
export type Kind = (typeof KINDS)[number];

const KEYWORDS =
  "let rec in be def if then else import case of match with as type while do " +
  "end skip reduction derivation using by eval conf metavariable judgment " +
  "gives where operator include remove language val";

const LETTER = String.raw`(?![λΛ])[\p{L}_]`;
const NAME_PART = String.raw`(?:${LETTER}|[\p{N}'′])`;
const words = (list: string) =>
  `(?:${list.replaceAll(" ", "|")})(?!${NAME_PART})`;

const SOURCES: [Kind | null, string][] = [
  ["comment", "(?:--(?!-)|#|//).*"],
  ["string", String.raw`"(?:[^"\\]|\\.)*"?`],
  ["binder", String.raw`[λΛ∀\\]|/\\|${words("lambda fun forall")}`],
  ["keyword", words(KEYWORDS)],
  ["constant", String.raw`\d+(?:\.\d+)?|${words("true false unit")}`],
  [
    "type",
    `⊤|'${NAME_PART}+|${words("Int Bool Str String Float Top Unit Nat num int bool str list")}`,
  ],
  ["rule", String.raw`[A-Z]{1,2}-[A-Z][\w-]*`],
  [null, `${LETTER}${NAME_PART}*`],
  ["relation", String.raw`[→=][αβη*]>?|=[a-z~]>|\|->|\|-|<:|=>|[⊢↦⇓≡?]`],
  ["mark", String.raw`[^\s\p{L}\p{N}]`],
  [null, String.raw`\s+|.`],
];

const PATTERNS = SOURCES.map(
  ([kind, source]) => [kind, new RegExp(source, "uy")] as const,
);

/** The kind and the end of the token that starts at an offset. */
export function tokenAt(text: string, start: number): [Kind | null, number] {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return [kind, pattern.lastIndex];
  }
  return [null, start + 1];
}
