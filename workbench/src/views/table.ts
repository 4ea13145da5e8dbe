import { html } from "../dom";
import type { Solutions, Term } from "./terms";

const rowsAtOnce = 200;
const collator = new Intl.Collator("en", { numeric: true });

function compare(a: Term | undefined, b: Term | undefined): number {
  if (!a || !b) return 0;
  if (a.kind !== b.kind) return collator.compare(a.kind, b.kind);
  const difference = a.kind === "number" ? Number(a.text) - Number(b.text) : 0;
  return difference || collator.compare(a.text, b.text);
}

function cellOf({ kind, text, note }: Term): HTMLElement {
  const cell = html("td", { class: `term-${kind}` }, text);
  if (note) cell.append(html("small", {}, note));
  return cell;
}

/** Rows are added as they scroll into view. A click on a heading sorts up, down, and not at all. */
export function drawTable({ columns, rows }: Solutions): HTMLElement {
  const body = html("tbody");
  const more = html("p", { class: "remark" }, rows.length === 0 ? "No solutions." : "");
  let ordered = rows;

  const extend = (): void => {
    const start = body.rows.length;
    for (const [at, row] of ordered.slice(start, start + rowsAtOnce).entries())
      body.append(html("tr", {}, html("th", {}, `${start + at + 1}`), ...row.map(cellOf)));
  };
  const sortBy = (column: number, heading: HTMLElement): void => {
    const was = heading.getAttribute("aria-sort");
    const sign = was === "ascending" ? -1 : was === "descending" ? 0 : 1;
    for (const other of headings) other.removeAttribute("aria-sort");
    if (sign !== 0) heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    ordered = [...rows].sort((a, b) => sign * compare(a[column], b[column]));
    body.replaceChildren();
    extend();
  };
  const headings = columns.map((name, column) => {
    const heading = html("th", { scope: "col" }, html("button", {}, name));
    heading.onclick = () => sortBy(column, heading);
    if (rows[0]?.[column]?.kind === "number") heading.className = "term-number";
    return heading;
  });

  extend();
  new IntersectionObserver(([end]) => end?.isIntersecting && extend()).observe(more);
  const head = html("thead", {}, html("tr", {}, html("th"), ...headings));
  return html("div", { class: "solutions" }, html("table", {}, head, body), more);
}
