import { childText } from "./periods";

export type Position = [longitude: number, latitude: number];

export interface Shape {
  kind: "point" | "line" | "area";
  name: string;
  detail: string;
  positions: Position[];
}

function positionsIn(coordinates: string): Position[] {
  const tuples = coordinates.replace(/\s*,\s*/g, ",").match(/\S+/g) ?? [];
  return tuples
    .map((tuple): Position => {
      const [longitude = NaN, latitude = NaN] = tuple.split(",").map(parseFloat);
      return [longitude, latitude];
    })
    .filter(([longitude, latitude]) => Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90);
}

/** The shapes of KML's placemarks. One without a position on the Earth has no positions. */
export function shapesIn(root: Element): Shape[] {
  return [...root.querySelectorAll("Placemark")].flatMap((placemark): Shape[] => {
    const name = childText(placemark, "name");
    const detail = childText(placemark, "address") || childText(placemark, "description");
    const shapes = [...placemark.querySelectorAll("coordinates")].map((coordinates): Shape => {
      const geometry = coordinates.parentElement?.localName;
      const kind = geometry === "Point" ? "point" : geometry === "LinearRing" ? "area" : "line";
      return { kind, name, detail, positions: positionsIn(coordinates.textContent ?? "") };
    });
    return shapes.length > 0 ? shapes : [{ kind: "point", name, detail, positions: [] }];
  });
}
