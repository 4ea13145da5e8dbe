// Placemarks on a grid of degrees. There is no base map, as that would need the internet.
import { counted, html, svg } from "../dom";
import type { Position, Shape } from "./placemarks";
import { type Tick, numberTicks, roundStep } from "./ticks";

const metresPerDegree = 111_195;
const mostLabels = 200;
const closestLines = 70; // In pixels.

type Box = [left: number, top: number, right: number, bottom: number];

/** Equirectangular, and true to scale at the middle latitude. */
class Projection {
  readonly pixelsPerDegree: number;
  private readonly middle: Position;
  private readonly narrowing: number;

  constructor(
    positions: Position[],
    readonly width: number,
    readonly height: number,
  ) {
    const extent = (axis: 0 | 1): [number, number] => {
      const values = Float64Array.from(positions, (position) => position[axis]).sort();
      return [values[0] ?? 0, values.at(-1) ?? 0];
    };
    const [[west, east], [south, north]] = [extent(0), extent(1)];
    this.middle = [(west + east) / 2, (south + north) / 2];
    this.narrowing = Math.max(0.05, Math.cos((this.middle[1] * Math.PI) / 180));
    this.pixelsPerDegree = Math.min(
      (0.7 * width) / (Math.max(east - west, 0.002) * this.narrowing),
      (0.7 * height) / Math.max(north - south, 0.002),
    );
  }

  pixel([longitude, latitude]: Position): [x: number, y: number] {
    return [
      this.width / 2 + (longitude - this.middle[0]) * this.narrowing * this.pixelsPerDegree,
      this.height / 2 - (latitude - this.middle[1]) * this.pixelsPerDegree,
    ];
  }

  position(x: number, y: number): Position {
    return [
      this.middle[0] + (x - this.width / 2) / this.narrowing / this.pixelsPerDegree,
      this.middle[1] - (y - this.height / 2) / this.pixelsPerDegree,
    ];
  }
}

function gridOf(view: Projection): SVGElement {
  const { width, height } = view;
  const [[west, north], [east, south]] = [view.position(0, 0), view.position(width, height)];
  const ticks = (low: number, high: number, pixels: number, limit: number): Tick[] => {
    const step = roundStep(((high - low) * closestLines) / pixels);
    return numberTicks(Math.max(low, -limit), Math.min(high, limit), step);
  };
  const degrees = (label: string, sides: string): string =>
    `${label.replace("-", "")}°${sides[Number(label.startsWith("-"))]}`;
  const grid = svg("g", { class: "grid" });
  for (const { at, label } of ticks(west, east, width, 180)) {
    const [x] = view.pixel([at, 0]);
    grid.append(svg("path", { d: `M${x} 0V${height}` }));
    if (x < 60 || x > width - 60) continue;
    grid.append(svg("text", { x: x + 5, y: height - 7 }, degrees(label, "EW")));
  }
  for (const { at, label } of ticks(south, north, height, 90)) {
    const [, y] = view.pixel([0, at]);
    grid.append(svg("path", { d: `M0 ${y}H${width}` }));
    if (y > 16) grid.append(svg("text", { x: 7, y: y - 5 }, degrees(label, "NS")));
  }
  return grid;
}

function scaleBarOf(view: Projection): SVGElement {
  const pixelsPerMetre = view.pixelsPerDegree / metresPerDegree;
  const metres = roundStep(50 / pixelsPerMetre);
  const right = view.width - 20;
  const label = metres >= 1000 ? `${metres / 1000} km` : `${metres} m`;
  return svg(
    "g",
    { class: "scale" },
    svg("path", { d: `M${right} 32v6h${-metres * pixelsPerMetre}v-6` }),
    svg("text", { x: right, y: 26 }, label),
  );
}

function markOf({ kind, name, detail, positions }: Shape, view: Projection): SVGElement {
  const pixels = positions.map((position) => view.pixel(position));
  const place = kind === "point" ? `${positions[0]?.[1]}, ${positions[0]?.[0]}` : "";
  const title = svg("title", {}, [name, detail, place].filter((text) => text).join("\n"));
  const [cx = 0, cy = 0] = pixels[0] ?? [];
  if (kind === "point") return svg("circle", { class: kind, cx, cy, r: 6 }, title);
  return svg(kind === "area" ? "polygon" : "polyline", { class: kind, points: `${pixels}` }, title);
}

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** Shapes that start at one position share a label. It goes above or below, where there is room. */
function labelsOf(shapes: Shape[], view: Projection): SVGElement[] {
  const places = new Map<string, Shape[]>();
  for (const shape of shapes.slice(0, mostLabels)) {
    const key = `${shape.positions[0]}`;
    places.set(key, [...(places.get(key) ?? []), shape]);
  }
  const taken: Box[] = [];
  return [...places.values()].flatMap((here) => {
    const [name = "", detail = ""] = (["name", "detail"] as const).map((field) => {
      const text = [...new Set(here.map((shape) => shape[field]))].filter((t) => t).join(", ");
      return text.length > 32 ? `${text.slice(0, 31)}…` : text;
    });
    const [x, y] = view.pixel(here[0]?.positions[0] ?? [0, 0]);
    const [half, height] = [3.8 * Math.max(name.length, detail.length), detail ? 32 : 17];
    const box = [y - 11 - height, y + 11]
      .map((top): Box => [x - half, top, x + half, top + height])
      .find((candidate) => !taken.some((other) => overlap(candidate, other)));
    if (!box) return [];
    taken.push(box);
    return [
      svg("text", { class: "name", x, y: box[1] + 13 }, name),
      svg("text", { class: "detail", x, y: box[1] + 28 }, detail),
    ];
  });
}

export function drawPlot(all: Shape[]): HTMLElement {
  const shapes = all.filter((shape) => shape.positions.length > 0);
  const positions = shapes.flatMap((shape) => shape.positions);
  const canvas = svg("svg", { role: "img", "aria-label": counted(shapes.length, "placemark") });
  const plot = html("div", { class: "plot" }, canvas);
  if (shapes.length < all.length) {
    const lost = counted(all.length - shapes.length, "placemark");
    plot.append(html("p", { class: "remark" }, `Not drawn: ${lost} without a valid position.`));
  }
  new ResizeObserver(() => {
    if (plot.clientWidth === 0 || plot.clientHeight === 0) return;
    const view = new Projection(positions, plot.clientWidth, plot.clientHeight);
    const marks = svg("g");
    for (const shape of shapes) marks.append(markOf(shape, view));
    canvas.replaceChildren(gridOf(view), marks, ...labelsOf(shapes, view), scaleBarOf(view));
  }).observe(plot);
  return plot;
}
