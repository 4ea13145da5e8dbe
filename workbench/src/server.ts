// The page's own routes. Their other half is server/workbench.cpp.

/** Texts by their paths. */
export type Files = Record<string, string>;

export interface Overview {
  version: string;
  folder: string;
  /** The names of the files, one to a line. */
  data: string;
  examples: Files;
  programs: Files;
}

/** Where a program's relative paths lead, and its sandbox. */
export type Home = "examples" | "folder";

export interface Job {
  home: Home;
  path: string;
  text: string;
  arguments: string;
}

export interface Problem {
  report: string;
  message: string;
  /** From 1. They are 0 if the problem has no place in the program's own text. */
  line: number;
  column: number;
}

export interface Result {
  family: "items" | "graphs" | "solutions";
  /** The format that --to named, if any. */
  to: string;
  text: string;
  extent: "whole" | "start";
}

export interface Outcome {
  problem?: Problem;
  result?: Result;
  /** In Graphviz's language. */
  plan?: string;
  log: string;
  milliseconds: number;
}

export type Action = "check" | "explain" | "run";

async function ask<T>(route: string, request?: RequestInit): Promise<T> {
  const response = await fetch(`workbench/${route}`, request).catch((cause: unknown) => {
    throw new Error("The server does not answer. Is `xsparql serve` still running?", { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as T;
}

/** Splits at white space that is not in quotes, as a shell does. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function fetchOverview(): Promise<Overview> {
  return ask("overview");
}

/** A server that fails is a problem like any other. Aborting the request ends the run. */
export async function perform(action: Action, job: Job, signal?: AbortSignal): Promise<Outcome> {
  const body = new URLSearchParams({ home: job.home, path: job.path, text: job.text });
  for (const word of splitWords(job.arguments)) body.append("argument", word);
  try {
    return await ask<Outcome>(action, { method: "POST", body, signal: signal ?? null });
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { problem: { report: message, message, line: 0, column: 0 }, log: "", milliseconds: 0 };
  }
}
