// Draws a derivation, as a tree or an outline, whose subtrees fold.
import type { Derivation } from "../library/answers";
import { button, type Child, element, refill } from "./dom";
import { layOut, type Measures, type Place } from "./layout";
import { coloured, shortened } from "./text";

const LONGEST_JUDGMENT = 160;
/** How much is unfolded at one time. */
const [MOST_NODES, MOST_LEVELS] = [200, 24];
/** These agree with styles/tree.css. */
const [LEVEL_EMS, LABEL_SCALE, LABEL_MARGIN] = [2.5, 0.78, 0.8];

const widthOf = (text: string) => [...text].length;
const judgmentOf = (node: Derivation) =>
  shortened(node.judgment, LONGEST_JUDGMENT);
const conditionsOf = (node: Derivation) =>
  node.conditions
    ? ` ${shortened(node.conditions.join(", "), LONGEST_JUDGMENT / 2)}`
    : "";
const ruleOf = (node: Derivation) => node.rule ?? (node.failed ? "fails" : "");

function labelOf(node: Derivation): HTMLElement {
  const conditions = element("span", "conditions", conditionsOf(node));
  return element("span", "label", element("b", {}, ruleOf(node)), conditions);
}

export class Tree {
  readonly node: HTMLElement;
  /** In characters; an outline has none. */
  width = 0;
  private readonly open = new Set<Derivation>();
  private readonly numbers = new Map<Derivation, string>();

  constructor(
    private readonly root: Derivation,
    private readonly style: "tree" | "outline" | "rule",
  ) {
    const className = style === "outline" ? "outline" : "tree";
    this.node = element("div", { class: className, tabindex: "-1" });
    this.unfold(root);
    this.draw();
  }

  /** Nearer levels come first, so a large tree starts with its top folded. */
  private unfold(start: Derivation): void {
    let [level, room] = [[start], MOST_NODES];
    for (let depth = 0; depth < MOST_LEVELS && room > 0; depth++) {
      const opened = level.filter((node) => (room -= node.premises.length) > 0);
      for (const node of [start, ...opened]) this.open.add(node);
      level = opened.flatMap((node) => node.premises);
    }
  }

  private toggle(node: Derivation): void {
    if (!this.open.delete(node)) this.unfold(node);
    this.draw();
    const scroll = { block: "nearest", inline: "nearest" } as const;
    document.activeElement?.closest(".judgment")?.scrollIntoView(scroll);
  }

  private judgment(node: Derivation): HTMLElement {
    const text = judgmentOf(node);
    const title =
      text === node.judgment ? undefined : shortened(node.judgment, 2000);
    const className = `judgment${node.failed ? " failed" : ""}`;
    if (this.style === "rule" || !node.premises.length)
      return element("span", { class: className, title }, ...coloured(text));
    if (!this.numbers.has(node)) this.numbers.set(node, `${this.numbers.size}`);
    const handle = button("", () => this.toggle(node), {
      ...{ class: className, title, "aria-expanded": `${this.open.has(node)}` },
      "data-focus": `judgment ${this.numbers.get(node)}`,
    });
    handle.append(element("span", {}, ...coloured(text)));
    return handle;
  }

  private inference({ node, level, left, barLeft, barRight }: Place): Child {
    const folded = node.premises.length > 0 && !this.open.has(node);
    const kind = folded
      ? "folded"
      : node.failed
        ? "failed"
        : node.rule
          ? ""
          : "given";
    const judgment = this.judgment(node);
    judgment.style.marginLeft = `${left - barLeft}ch`;
    const box = element("div", `inference ${kind}`, judgment, labelOf(node));
    box.style.left = `${barLeft}ch`;
    box.style.width = `${barRight - barLeft}ch`;
    box.style.bottom = `${level * LEVEL_EMS}em`;
    return box;
  }

  private outlineRow({ node, level }: Place): Child {
    const row = element("div", "row", this.judgment(node), labelOf(node));
    row.style.setProperty("--level", `${level}`);
    return row;
  }

  private draw(): void {
    const measures: Measures = {
      premises: (node) => (this.open.has(node) ? node.premises : []),
      judgment: (node) => widthOf(judgmentOf(node)),
      label: (node) =>
        LABEL_MARGIN + LABEL_SCALE * widthOf(ruleOf(node) + conditionsOf(node)),
    };
    const { places, extents } = layOut(this.root, measures);
    if (this.style === "outline") {
      refill(
        this.node,
        places.map((place) => this.outlineRow(place)),
      );
      return;
    }
    this.width = Math.max(...extents.map(([, right]) => right));
    this.node.style.width = `${this.width}ch`;
    this.node.style.height = `${extents.length * LEVEL_EMS}em`;
    refill(
      this.node,
      places.map((place) => this.inference(place)),
    );
  }
}
