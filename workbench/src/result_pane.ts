import type { EditorView } from "@codemirror/view";
import { fileName, withoutExtension } from "./catalogue";
import { duration, html, part, showTabs } from "./dom";
import { viewer } from "./editor/editor";
import type { Job, Outcome } from "./server";
import { type Format, formatOf, formats } from "./views/formats";
import { drawPlan } from "./views/plan";
import { type View, viewsOf } from "./views/views";

const cutShort =
  "This is only the start of the result. For all of it, use the command line or the endpoint.";

function sizeOf(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class ResultPane {
  private readonly pane = part("result", HTMLElement);
  private readonly tabs = part("views", HTMLElement);
  private readonly content = part("view", HTMLElement);
  private readonly notices = part("notices", HTMLElement);
  private readonly status = part("status", HTMLElement);
  private readonly format = part("format", HTMLSelectElement);
  private readonly download = part("download", HTMLButtonElement);
  private textView: EditorView | undefined;
  /** The view that was clicked last, which the next run keeps if it can. */
  private chosen = "";

  constructor(onFormat: (to: string) => void) {
    this.format.onchange = () => onFormat(this.format.value);
    this.tabs.onclick = ({ target }) => {
      if (target instanceof HTMLButtonElement) this.chosen = target.textContent ?? "";
    };
  }

  set isBusy(isBusy: boolean) {
    this.pane.setAttribute("aria-busy", `${isBusy}`);
    if (isBusy) this.status.textContent = "Running…";
  }

  /** For when there is no result, and the next may be of another kind. */
  reset(message: string): void {
    this.clear();
    this.chosen = "";
    this.content.append(html("p", { class: "empty" }, message));
  }

  show(job: Job, { problem, result, plan, log, milliseconds }: Outcome): void {
    this.clear();
    if (log) this.notices.append(html("pre", { class: "warning" }, log.trimEnd()));
    if (result?.extent === "start") this.notices.append(html("p", { class: "warning" }, cutShort));

    const views: View[] = [];
    const figures = [problem ? "Failed" : result ? "" : "Not run"];
    if (problem) {
      views.push({ name: "Error", draw: () => html("pre", { class: "report" }, problem.report) });
    } else if (result) {
      const format = formatOf(result, job.path);
      const isWhole = result.extent === "whole";
      views.push(...viewsOf(result.text, format, job.text), this.textOf(result.text, format));
      const content = new Blob([result.text], { type: "application/octet-stream" });
      const extension = views[0]?.name === "Map" ? "kml" : format.extension;
      const name = `${withoutExtension(fileName(job.path))}.${extension}`;
      this.download.onclick = () => save(content, name);
      // Bytes that were not UTF-8 have not survived the way here.
      this.download.hidden = !isWhole || result.text.includes("\ufffd");
      this.offerFormats(format);
      const size = views[0]?.size ?? sizeOf(content.size);
      figures.push(isWhole ? size : `The first ${size}`, duration(milliseconds));
    }
    if (plan) views.push({ name: "Plan", draw: () => drawPlan(plan) });
    this.status.textContent = figures.filter((figure) => figure !== "").join(" · ");
    this.showViews(views);
  }

  private clear(): void {
    this.textView?.destroy();
    this.textView = undefined;
    for (const element of [this.tabs, this.content, this.notices, this.status])
      element.replaceChildren();
    this.format.hidden = this.download.hidden = true;
  }

  private textOf(text: string, format: Format): View {
    const draw = (): HTMLElement => {
      if (text.trim() === "") return html("p", { class: "empty" }, "The result is empty.");
      this.textView ??= viewer(`result.${format.extension}`, text);
      return this.textView.dom;
    };
    return { name: format.label, draw };
  }

  private offerFormats(current: Format): void {
    const others = formats.filter(({ family }) => family !== "items" && family === current.family);
    this.format.replaceChildren(...others.map(({ label, to }) => new Option(label, to)));
    this.format.value = current.to;
    this.format.hidden = others.length === 0;
  }

  private showViews(views: View[]): void {
    const names = views.map((view) => view.name);
    showTabs(this.tabs, names, Math.max(0, names.indexOf(this.chosen)), (index) => {
      this.content.replaceChildren(views[index]?.draw() ?? "");
      this.content.scrollTo((this.content.scrollWidth - this.content.clientWidth) / 2, 0);
      if (names[index] !== "Plan") this.content.scrollLeft = 0;
    });
  }
}
