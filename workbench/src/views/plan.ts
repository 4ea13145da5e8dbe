// Lays out what runtime/ir/drawing.cpp writes for Graphviz. Each box feeds one other at most, so a
// plan is a forest, and nested rows and columns are all the layout that it needs.
import { counted, duration, html } from "../dom";

export interface Step {
  title: string;
  detail: string;
  kind: string;
  cost: { rows: number; milliseconds: number; requests: number } | undefined;
  inputs: Step[];
  /** Whether it gives the result of a nested loop, and not tuples. */
  isNested: boolean;
}

const costPattern = /\s*\[(\d+) rows?, ([\d.]+) ms(?:, (\d+) requests?)?\]$/;

function stepOf(label: string, attributes: string): Step {
  // A label that was cut has all its text in a tooltip.
  const whole = /tooltip="(.*)"\];$/.exec(attributes)?.[1] ?? label;
  const text = whole.replace(/\\(.)/g, (_, escaped: string) => (escaped === "l" ? "\n" : escaped));
  const [, rows, milliseconds, requests = 0] = costPattern.exec(text.trimEnd()) ?? [];
  const [title = "", ...lines] = text.trimEnd().replace(costPattern, "").split("\n");
  const cost = { rows: Number(rows), milliseconds: Number(milliseconds), requests: +requests };
  return {
    title,
    detail: lines.map((line) => line.replace(/^ {2}/, "")).join("\n"),
    kind: /class="(\w+)"/.exec(attributes)?.[1] ?? "",
    cost: rows === undefined ? undefined : cost,
    inputs: [],
    isNested: false,
  };
}

/** The last steps: the result, and each function and global variable. */
export function readPlan(dot: string): Step[] {
  const steps = new Map<string, Step>();
  const boxes = dot.matchAll(/^ +(n\d+) \[label="((?:[^"\\]|\\.)*)"(.*)$/gm);
  for (const [, id = "", label = "", rest = ""] of boxes) steps.set(id, stepOf(label, rest));
  const roots = new Set(steps.values());
  for (const [, from = "", to = "", style] of dot.matchAll(/^ +(n\d+) -> (n\d+) \[style=(\w+)/gm)) {
    const input = steps.get(from);
    if (!input) continue;
    input.isNested = style === "dashed";
    steps.get(to)?.inputs.push(input);
    roots.delete(input);
  }
  return [...roots];
}

function totalTime(steps: Step[]): number {
  const timeOf = (step: Step): number => (step.cost?.milliseconds ?? 0) + totalTime(step.inputs);
  return steps.reduce((sum, step) => sum + timeOf(step), 0);
}

function boxOf({ title, detail, kind, cost }: Step, total: number): HTMLElement {
  const box = html("div", { class: `step step-${kind}` }, html("code", {}, title));
  if (detail) box.append(html("pre", {}, detail));
  if (!cost) return box;
  const figures = [counted(cost.rows, "row")];
  if (cost.requests > 0) figures.push(counted(cost.requests, "request"));
  const share = html("i", { style: `width:${total > 0 ? (100 * cost.milliseconds) / total : 0}%` });
  const meter = html("span", { class: "meter" }, share);
  const time = duration(cost.milliseconds);
  box.append(html("div", { class: "cost" }, figures.join(" · "), meter, time));
  return box;
}

function treeOf(step: Step, total: number): HTMLElement {
  const tree = html("div", { class: step.isNested ? "tree nested" : "tree" });
  const inputs = step.inputs.map((input) => treeOf(input, total));
  if (inputs.length > 0) tree.append(html("div", { class: "inputs" }, ...inputs));
  tree.append(boxOf(step, total));
  return tree;
}

export function drawPlan(dot: string): HTMLElement {
  const roots = readPlan(dot);
  const total = totalTime(roots);
  const shown = roots.filter((root, at) => root.inputs.length > 0 || at === roots.length - 1);
  return html("div", { class: "plan" }, ...shown.reverse().map((root) => treeOf(root, total)));
}
