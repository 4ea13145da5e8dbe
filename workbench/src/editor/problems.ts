import type { Text } from "@codemirror/state";
import type { Problem } from "../server";

/** The message and the hints of a report, without its excerpt. */
export function adviceOf({ message, report }: Problem): string {
  const hints = [...report.matchAll(/^ +=(.*)$/gm)].map(([, hint = ""]) => hint.trim());
  return [message, ...hints].join(" — ");
}

/** What the report underlines. The server counts code points, and the editor UTF-16 units. */
export function rangeOf(problem: Problem, text: Text): { from: number; to: number } | undefined {
  if (problem.line === 0) return undefined;
  const line = text.line(Math.min(problem.line, text.lines));
  const characters = [...line.text];
  const start = Math.max(problem.column - 1, 0);
  const width = /^ +\|\s*(\^~*)$/m.exec(problem.report)?.[1]?.length ?? 1;
  const offset = (count: number): number => line.from + characters.slice(0, count).join("").length;
  return { from: offset(start), to: offset(start + width) };
}
