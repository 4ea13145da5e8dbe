import { type Entry, fileName, hashOf } from "./catalogue";
import { html, part, stepOf } from "./dom";

function linkTo(entry: Entry): HTMLElement {
  const name = entry.home === "examples" ? fileName(entry.path) : entry.path;
  return html(
    "a",
    { href: hashOf(entry) },
    html("strong", {}, name),
    html("span", {}, entry.summary),
  );
}

function groupsOf(entries: Entry[], filter: string): HTMLElement[] {
  const words = filter.toLowerCase().split(/\s+/);
  const groups = new Map<string, HTMLElement>();
  for (const entry of entries) {
    const text = `${entry.group} ${entry.path} ${entry.summary}`.toLowerCase();
    if (!words.every((word) => text.includes(word))) continue;
    const group = groups.get(entry.group) ?? html("section", {}, html("h2", {}, entry.group));
    groups.set(entry.group, group);
    group.append(linkTo(entry));
  }
  return groups.size > 0 ? [...groups.values()] : [html("p", {}, "No program has these words.")];
}

/** The menu's items are links, so choosing one changes the page's address. */
export function installMenu(entries: Entry[]): void {
  const menu = part("menu", HTMLDialogElement);
  const filter = part("filter", HTMLInputElement);
  const list = part("entries", HTMLElement);
  const refresh = (): void => list.replaceChildren(...groupsOf(entries, filter.value));

  part("open", HTMLButtonElement).onclick = () => {
    filter.value = "";
    refresh();
    menu.showModal();
  };
  filter.oninput = refresh;
  menu.onclick = ({ target }) => {
    if (target === menu || (target instanceof Element && target.closest("a"))) menu.close();
  };
  menu.onkeydown = (event) => {
    const stops: HTMLElement[] = [filter, ...list.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === document.activeElement);
    stops[at + stepOf(event, "ArrowUp", "ArrowDown")]?.focus();
    if (event.key !== "Enter" || event.target !== filter) return;
    event.preventDefault();
    stops[1]?.click();
  };
}
