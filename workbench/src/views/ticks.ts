// Round values for an axis.

export interface Tick {
  at: number;
  label: string;
}

const second = 1000;
const minute = 60 * second;
const hour = 60 * minute;
const day = 24 * hour;
const month = 30.44 * day;
const clockSteps = [
  ...[1, 5, 15, 30].map((count) => count * second),
  ...[1, 5, 15, 30].map((count) => count * minute),
  ...[1, 3, 6, 12].map((count) => count * hour),
  ...[1, 2, 7, 14].map((count) => count * day),
];

/** The least of 1, 2, 5, 10, 20 and so on, up or down, that is no less than a number. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count > 0 && count < 100 ? count : 0 }, (_, i) => (first + i) * step);
}

export function numberTicks(low: number, high: number, step: number): Tick[] {
  const digits = Math.min(20, Math.max(0, -Math.floor(Math.log10(step))));
  return multiples(low, high, step).map((at) => ({ at, label: at.toFixed(digits) }));
}

function tickAt(at: number, from: number, to: number): Tick {
  return { at, label: new Date(at).toISOString().slice(from, to).replace("T", " ") };
}

function calendarTicks(low: number, high: number, months: number): Tick[] {
  const step = [1, 2, 3, 6].find((count) => count >= months) ?? 12 * roundStep(months / 12);
  return multiples(low / month + 1970 * 12 - 1, high / month + 1970 * 12 + 1, Math.max(step, 1))
    .map((index) => tickAt(new Date(0).setUTCFullYear(0, index), 0, step < 12 ? 7 : 4))
    .filter(({ at }) => low <= at && at <= high);
}

/** For milliseconds since 1970, in UTC. */
export function timeTicks(low: number, high: number, scale: "date" | "time"): Tick[] {
  const least = (high - low) / 6;
  const step = clockSteps.find((size) => size >= least);
  if (step === undefined) return calendarTicks(low, high, least / month);
  const from = scale === "time" ? 11 : step < day ? 5 : 0;
  const to = step < minute ? 19 : step < day ? 16 : 10;
  return multiples(low, high, step).map((at) => tickAt(at, from, to));
}
