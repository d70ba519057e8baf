// One CodeMirror view for each of the three texts, of which one is shown.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Text as Document } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Problem } from "../library/protocol";
import { fileName, shownText, type Store, type Text, TEXTS } from "../state";
import { problemText } from "../view/text";
import { rosserLanguage } from "./language";

const INVITATIONS: Record<Text, string> = {
  program: "Type a term, such as (\\x. x x) y",
  rules: "Write a rule file, or start from a built-in system above",
  answer: "reduction mine:\n  (λx. x) y\n  →β y",
};

/** Columns count code points, and CodeMirror counts UTF-16 units. */
function rangeOf(document: Document, problem: Problem): [number, number] {
  const line = document.line(
    Math.min(Math.max(problem.line, 1), document.lines),
  );
  const after = (offset: number, characters: number) => {
    for (; characters > 0 && offset < line.length; characters--)
      offset += (line.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  };
  const start = after(0, problem.column - 1);
  return [line.from + start, line.from + after(start, problem.width || 1)];
}

function diagnosticOf(document: Document, problem: Problem): Diagnostic {
  const [from, to] = rangeOf(document, problem);
  return {
    ...{ from, to, message: problem.message },
    severity: problem.warning ? "warning" : "error",
    renderMessage: () => problemText(problem),
  };
}

function viewOf(text: Text, store: Store): EditorView {
  // The page takes this key to mean Run.
  const runKey = { key: "Mod-Enter", run: () => true };
  return new EditorView({
    extensions: [
      lineNumbers(),
      history(),
      highlightActiveLine(),
      highlightSpecialChars(),
      bracketMatching(),
      rosserLanguage,
      placeholder(INVITATIONS[text]),
      keymap.of([runKey, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": `Text of the ${text}` }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged)
          store.update({ [text]: update.state.doc.toString() });
      }),
    ],
  });
}

export class Editor {
  private readonly views: Record<Text, EditorView>;
  private readonly problems = new Map<string, Problem[]>();

  constructor(
    box: HTMLElement,
    private readonly store: Store,
  ) {
    this.views = {
      program: viewOf("program", store),
      rules: viewOf("rules", store),
      answer: viewOf("answer", store),
    };
    store.watch((state, changed) => {
      for (const text of TEXTS) if (changed.has(text)) this.follow(text);
      if (changed.has("file"))
        box.replaceChildren(this.views[shownText(state)].dom);
    });
  }

  private follow(text: Text): void {
    const view = this.views[text];
    const insert = this.store.state[text];
    this.problems.clear();
    if (view.state.doc.toString() === insert) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
  }

  /** Underlines these in place of the earlier ones from the same source. */
  mark(source: string, problems: Problem[]): void {
    this.problems.set(source, problems);
    const distinct = new Map(
      [...this.problems.values()]
        .flat()
        .map((one) => [JSON.stringify(one), one]),
    );
    for (const text of TEXTS) {
      const view = this.views[text];
      const diagnostics = [...distinct.values()]
        .filter((problem) => this.textOf(problem) === text)
        .map((problem) => diagnosticOf(view.state.doc, problem));
      view.dispatch(setDiagnostics(view.state, diagnostics));
    }
  }

  textOf(problem: Problem): Text | undefined {
    const name = problem.file.replace(/^\.?\//, "");
    return TEXTS.find((text) => fileName(this.store.state, text) === name);
  }

  reveal(problem: Problem): void {
    const text = this.textOf(problem);
    if (!text) return;
    this.store.update({ file: text });
    const view = this.views[text];
    const [anchor, head] = rangeOf(view.state.doc, problem);
    view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    view.focus();
  }

  type(symbol: string): void {
    const view = this.views[shownText(this.store.state)];
    view.dispatch(view.state.replaceSelection(symbol));
    view.focus();
  }
}
