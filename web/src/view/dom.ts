// Builds elements. Text only ever becomes text nodes, so it cannot be markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | boolean | undefined>;

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  const all =
    typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all))
    if (value !== undefined && value !== false)
      node.setAttribute(name, value === true ? "" : value);
  node.append(...present(children));
  return node;
}

export function button(
  label: string,
  action: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const defaults = { type: "button", class: "button", "data-focus": label };
  const node = element("button", { ...defaults, ...attributes }, label);
  node.onclick = action;
  return node;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const node = document.getElementById(id);
  if (!node) throw new Error(`the page has no #${id}`);
  return node as T;
}

/**
 * Replaces what a box holds. The focus moves to the new element that has the
 * same `data-focus`, or else to the box, so that it is never lost.
 */
export function refill(box: HTMLElement, children: Child[]): void {
  const active = document.activeElement;
  const inside = active instanceof HTMLElement && box.contains(active);
  box.replaceChildren(...present(children));
  if (!inside) return;
  const twin = [
    ...box.querySelectorAll<HTMLElement>("[data-focus]:not(:disabled)"),
  ].find((node) => node.dataset.focus === active.dataset.focus);
  (twin ?? box).focus({ preventScroll: true });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
