// All of the page is built through these functions. They take strings as text, never as markup.

type Attributes = Record<string, string | number>;
type Child = Node | string;

function filled<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  return filled(document.createElement(name), attributes, children);
}

export function svg(name: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

/** An element of index.html. */
export function part<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

/** -1 or 1 if the key is one of the two, and else 0. */
export function stepOf(event: KeyboardEvent, back: string, forward: string): number {
  const step = Number(event.key === forward) - Number(event.key === back);
  if (step !== 0) event.preventDefault();
  return step;
}

/** Fills a tab list, and selects one tab. */
export function showTabs(
  list: HTMLElement,
  names: string[],
  first: number,
  onSelect: (index: number) => void,
): void {
  const tabs = names.map((name) => html("button", { role: "tab" }, name));
  const select = (index: number): void => {
    for (const [at, tab] of tabs.entries()) {
      tab.setAttribute("aria-selected", `${at === index}`);
      tab.tabIndex = at === index ? 0 : -1;
    }
    onSelect(index);
  };
  for (const [at, tab] of tabs.entries()) {
    tab.onclick = () => select(at);
    tab.onkeydown = (event) => {
      const next = tabs[at + stepOf(event, "ArrowLeft", "ArrowRight")];
      if (!next || next === tab) return;
      next.focus();
      next.click();
    };
  }
  list.replaceChildren(...tabs);
  if (tabs.length > 0) select(first);
}
