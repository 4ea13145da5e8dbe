// Decides in which ways a result can be shown.
import { counted, html } from "../dom";
import type { Format } from "./formats";
import { type Period, periodsOfElements, periodsOfSolutions, periodsOfStatements } from "./periods";
import { shapesIn } from "./placemarks";
import { drawPlot } from "./plot";
import { drawTable } from "./table";
import { prefixesIn, readSolutions } from "./terms";
import { drawTimeline } from "./timeline";

export interface View {
  name: string;
  draw: () => HTMLElement;
  /** How much it shows, such as "3 rows". */
  size?: string;
}

function timelineOf(periods: Period[]): View[] {
  return periods.length > 0 ? [{ name: "Timeline", draw: () => drawTimeline(periods) }] : [];
}

function viewsOfSolutions(tsv: string, program: string): View[] {
  if (/^(true|false)\s*$/.test(tsv))
    return [{ name: "Answer", draw: () => html("p", { class: "answer" }, tsv.trim()) }];
  const solutions = readSolutions(tsv, prefixesIn(program));
  const size = counted(solutions.rows.length, "row");
  const table = { name: "Table", size, draw: () => drawTable(solutions) };
  return [table, ...timelineOf(periodsOfSolutions(solutions))];
}

function viewsOfXml(xml: string): View[] {
  // A result may have many roots. The parsed document is only read, and never joins the page.
  const content = xml.replace(/^<\?xml[^>]*>/, "");
  const root = new DOMParser().parseFromString(`<_>${content}</_>`, "text/xml").documentElement;
  if (root.querySelector("parsererror")) return [];
  const shapes = shapesIn(root);
  const size = counted(root.querySelectorAll("Placemark").length, "placemark");
  const map = shapes.length > 0 ? [{ name: "Map", size, draw: () => drawPlot(shapes) }] : [];
  return [...map, ...timelineOf(periodsOfElements(root))];
}

/** The views other than the text itself, the best first. */
export function viewsOf(text: string, format: Format, program: string): View[] {
  if (format.extension === "tsv") return viewsOfSolutions(text, program);
  if (format.extension === "xml") return viewsOfXml(text);
  return /^a?ttl$/.test(format.extension) ? timelineOf(periodsOfStatements(text)) : [];
}
