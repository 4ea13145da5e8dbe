import { counted, html } from "../dom";
import type { Interval, Period, Scale } from "./periods";
import { type Tick, numberTicks, roundStep, timeTicks } from "./ticks";

const mostLines = 500;

class Axis {
  readonly ticks: Tick[];
  private readonly low: number;
  private readonly high: number;

  constructor(periods: Period[], scale: Scale) {
    const all = periods.flatMap(({ intervals }) => intervals.flatMap((i) => [i.start, i.end]));
    const ends = all.filter(Number.isFinite).sort((a, b) => a - b);
    const [first = 0, last = 0] = [ends[0], ends.at(-1)];
    const span = last - first || { number: 10, date: 864e6, time: 36e5 }[scale];
    // An open end needs room to fade out.
    this.low = first - span * (all.includes(-Infinity) || first === last ? 0.25 : 0.05);
    this.high = last + span * (all.includes(Infinity) || first === last ? 0.25 : 0.05);
    const step = roundStep((this.high - this.low) / 8);
    const wholeStep = ends.every(Number.isInteger) ? Math.max(step, 1) : step;
    this.ticks =
      scale === "number"
        ? numberTicks(this.low, this.high, wholeStep)
        : timeTicks(this.low, this.high, scale);
  }

  percent(at: number): number {
    return Math.min(100, Math.max(0, (100 * (at - this.low)) / (this.high - this.low)));
  }
}

function barOf({ start, end, text }: Interval, axis: Axis): HTMLElement {
  const bar = html("div", { class: "interval", title: text }, html("span", {}, text));
  bar.classList.toggle("open-start", start === -Infinity);
  bar.classList.toggle("open-end", end === Infinity);
  bar.style.left = `${axis.percent(start)}%`;
  bar.style.width = `${axis.percent(end) - axis.percent(start)}%`;
  return bar;
}

function chartOf(periods: Period[], scale: Scale): HTMLElement {
  const axis = new Axis(periods, scale);
  const marks = (text: (tick: Tick) => string): HTMLElement[] =>
    axis.ticks.map((tick) => html("i", { style: `left:${axis.percent(tick.at)}%` }, text(tick)));
  const chart = html("div", { class: "chart" });
  chart.append(html("div", { class: "axis" }, ...marks((tick) => tick.label)));

  // Lines about the same subject share a colour.
  const colours = new Map<string, number>();
  for (const { label, intervals } of periods) {
    const [subject = ""] = label.split(" ");
    if (!colours.has(subject)) colours.set(subject, colours.size % 6);
    const track = html("div", { class: `track series-${colours.get(subject)}` });
    track.append(...marks(() => ""));
    for (const interval of intervals) track.append(barOf(interval, axis));
    chart.append(html("div", { class: "label", title: label }, label), track);
  }
  return chart;
}

/** Numbers, dates and times of day do not mix, so each kind gets a chart. */
export function drawTimeline(periods: Period[]): HTMLElement {
  const timeline = html("div", { class: "timeline" });
  const shown = periods.slice(0, mostLines);
  for (const scale of new Set(shown.map((period) => period.scale))) {
    const ofScale = shown.filter((period) => period.scale === scale);
    timeline.append(chartOf(ofScale, scale));
  }
  const rest = `And ${counted(periods.length - shown.length, "more line")}.`;
  if (shown.length < periods.length) timeline.append(html("p", { class: "remark" }, rest));
  return timeline;
}
