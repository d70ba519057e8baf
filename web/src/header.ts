// The buttons at the top of the page.
import { EXAMPLES, type Example } from "./examples/all";
import { keep, kept, linkTo } from "./keeping";
import type { Store } from "./state";
import { button, byId, element } from "./view/dom";
import { copyButton, openDialog } from "./view/overlays";
import { note } from "./view/text";

const THEME_KEY = "rosser.theme";

function openExamples(open: (example: Example) => void): void {
  const entry = (example: Example) => {
    const choose = () => {
      dialog.close();
      open(example);
    };
    return element(
      "li",
      {},
      button(example.title, choose, { class: "example" }),
    );
  };
  const topics = Object.entries(EXAMPLES).map(([topic, examples]) =>
    element(
      "section",
      {},
      element("h3", {}, topic),
      element("ul", {}, ...examples.map(entry)),
    ),
  );
  const dialog = openDialog(
    "Examples",
    "examples",
    element("div", "topics", ...topics),
  );
}

async function openShare(store: Store): Promise<void> {
  const link = element("textarea", {
    readonly: true,
    rows: "4",
    "aria-label": "Link",
  });
  link.value = await linkTo(store.state);
  const copy = copyButton(link);
  const about = note(
    "This link holds your program, rules and answer, and the view that you have of them. Nothing is sent anywhere.",
  );
  openDialog("Share", "share", about, link, element("div", "toolbar", copy));
  copy.focus();
}

function bindTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const usual = () => (system.matches ? "dark" : "light");
  const apply = (theme: string | null) => (dataset.theme = theme || usual());
  apply(kept(THEME_KEY));
  system.onchange = () => apply(kept(THEME_KEY));
  byId("theme").onclick = () => {
    const theme = apply(dataset.theme === "dark" ? "light" : "dark");
    keep(THEME_KEY, theme === usual() ? "" : theme);
  };
}

export function bindHeader(
  store: Store,
  open: (example: Example) => void,
): void {
  bindTheme();
  byId("examples").onclick = () => openExamples(open);
  byId("share").onclick = () => void openShare(store);
  byId("help").onclick = () =>
    openDialog(
      "Help",
      "help",
      byId<HTMLTemplateElement>("help-text").content.cloneNode(true),
    );
}
