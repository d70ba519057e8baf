import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { Tag } from "@lezer/highlight";
import { type Kind, KINDS, tokenAt } from "./tokens";

const CLOSERS = new Map([
  ["/*", "*/"],
  ["(*", "*)"],
  ["{-", "-}"],
]);

interface Reading {
  /** What ends the comment that is open, if one is. */
  closer?: string;
}

function readToken(stream: StringStream, reading: Reading): Kind | null {
  reading.closer ??= CLOSERS.get(
    stream.string.slice(stream.pos, stream.pos + 2),
  );
  if (reading.closer) {
    if (stream.skipTo(reading.closer)) {
      stream.pos += reading.closer.length;
      delete reading.closer;
    } else stream.skipToEnd();
    return "comment";
  }
  // A rule's bar, and its name.
  if (stream.sol() && stream.match(/^\s*[-─]{3,}.*/)) return "rule";
  const [kind, end] = tokenAt(stream.string, stream.pos);
  stream.pos = end;
  return kind;
}

const TAGS = KINDS.map((kind) => [kind, Tag.define()] as const);

const language = StreamLanguage.define<Reading>({
  startState: () => ({}),
  token(stream, reading) {
    const kind = readToken(stream, reading);
    return kind && `rosser-${kind}`;
  },
  tokenTable: Object.fromEntries(
    TAGS.map(([kind, tag]) => [`rosser-${kind}`, tag]),
  ),
  languageData: { commentTokens: { line: "#" } },
});

const colours = HighlightStyle.define(
  TAGS.map(([kind, tag]) => ({ tag, class: `is-${kind}` })),
);

/** A backslash types λ, and a second one turns that back. */
const lambdaKey = EditorView.inputHandler.of((view, from, to, text) => {
  if (text !== "\\") return false;
  const before = view.state.sliceDoc(view.state.doc.lineAt(from).from, from);
  const inString = before.replace(/\\./g, "").split('"').length % 2 === 0;
  if (inString || before.endsWith("/")) return false;
  const changes = before.endsWith("λ")
    ? { from: from - 1, to, insert: "\\" }
    : { from, to, insert: "λ" };
  const selection = { anchor: changes.from + 1 };
  view.dispatch({ changes, selection, userEvent: "input.type" });
  return true;
});

export const rosserLanguage: Extension = [
  language,
  syntaxHighlighting(colours),
  lambdaKey,
];
