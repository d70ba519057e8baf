// The dialog that has the library write a result in another format.
import type { Outcome } from "../library/protocol";
import { unlessStopped } from "../library/runner";
import { selectOf } from "./controls";
import { button, download, element } from "./dom";
import { copyButton, openDialog } from "./overlays";

const FORMATS = {
  bussproofs: ["LaTeX, for bussproofs", "tex"],
  ebproof: ["LaTeX, for ebproof", "tex"],
  mathpartir: ["LaTeX, for mathpartir", "tex"],
  latex: ["LaTeX", "tex"],
  svg: ["SVG picture", "svg"],
  outline: ["Worked answer", "txt"],
  tree: ["Plain text", "txt"],
  text: ["Plain text", "txt"],
} as const;

export type Format = keyof typeof FORMATS;

interface Export {
  name: string;
  formats: [Format, ...Format[]];
  write(format: Format): Promise<Outcome>;
  /** Which item it is, and of how many. */
  index: number;
  total: number;
}

function openExport(what: Export): void {
  const text = element("textarea", {
    ...{ readonly: true, rows: "14", wrap: "off" },
    "aria-label": "Exported text",
  });
  let format = what.formats[0];
  const save = button("Download", () =>
    download(`${what.name}.${FORMATS[format][1]}`, text.value),
  );
  const choose = async (chosen: string) => {
    format = chosen as Format;
    [text.value, save.disabled] = ["", true];
    const { outputs, problems } = await what.write(format);
    // Before the items, LaTeX has a line that names its packages.
    const heading = outputs.splice(0, outputs.length - what.total);
    text.value = [...heading, outputs[what.index]].join("");
    text.placeholder = problems[0]?.message ?? "";
    save.disabled = text.value === "";
  };
  const show = (chosen: string) => void choose(chosen).catch(unlessStopped);
  const choices = what.formats.map((one): [string, string] => [
    one,
    FORMATS[one][0],
  ]);
  const select = selectOf(choices, format, show);
  select.ariaLabel = "Format";
  const tools = element("div", "toolbar", select, save, copyButton(text));
  openDialog(`Export the ${what.name}`, "export", tools, text);
  show(format);
}

export function exportButton(what: Export): HTMLButtonElement {
  return button("Export…", () => openExport(what), { class: "button end" });
}
