import type { EditorView } from "@codemirror/view";
import { type Entry, fileName } from "./catalogue";
import { html, part, showTabs } from "./dom";
import type { Drafts } from "./drafts";
import { Editor, viewer } from "./editor/editor";
import { adviceOf } from "./editor/problems";
import { type Job, type Problem, perform } from "./server";

const pauseBeforeCheck = 400;

/** The program with its inputs and arguments. It is checked whenever the typing pauses. */
export class ProgramPane {
  private readonly tabs = part("files", HTMLElement);
  private readonly editorBox = part("editor", HTMLElement);
  private readonly inputBox = part("input", HTMLElement);
  private readonly words = part("arguments", HTMLInputElement);
  private readonly revert = part("revert", HTMLButtonElement);
  private readonly problem = part("problem", HTMLButtonElement);
  private readonly editor = new Editor(this.editorBox, () => this.noteEdit());
  private input: EditorView | undefined;
  private timer = 0;
  private checking = new AbortController();

  constructor(
    private entry: Entry,
    private readonly drafts: Drafts,
  ) {
    this.words.oninput = () => this.noteEdit();
    this.revert.onclick = () => {
      this.editor.text = this.entry.text;
      this.words.value = this.entry.arguments;
      this.noteEdit();
    };
  }

  get job(): Job {
    const { home, path } = this.entry;
    return { home, path, text: this.editor.text, arguments: this.words.value };
  }

  open(entry: Entry): void {
    const draft = this.drafts.of(entry);
    this.entry = entry;
    this.editor.open(entry.path, draft.text);
    this.words.value = draft.arguments;
    this.problem.hidden = true;
    const inputs = Object.entries(entry.inputs);
    const names = [entry.path, ...inputs.map(([path]) => fileName(path))];
    showTabs(this.tabs, names, 0, (index) => this.showInput(inputs[index - 1]));
    this.noteEdit();
  }

  /** Marks what a job found, unless the program has changed since. */
  mark(job: Job, problem: Problem | undefined): void {
    if (job.path !== this.entry.path || job.text !== this.editor.text) return;
    this.editor.mark(problem);
    this.problem.hidden = !problem;
    if (!problem) return;
    const place = problem.line > 0 ? [html("b", {}, `Line ${problem.line}`)] : [];
    this.problem.replaceChildren(...place, adviceOf(problem));
    this.problem.onclick = () => {
      this.tabs.querySelector("button")?.click();
      this.editor.goTo(problem);
    };
  }

  /** A run finds all that a check would, and more. */
  skipCheck(): void {
    clearTimeout(this.timer);
    this.checking.abort();
    this.checking = new AbortController();
  }

  private showInput(file: [string, string] | undefined): void {
    this.input?.destroy();
    this.input = file && viewer(...file);
    this.inputBox.replaceChildren(this.input?.dom ?? "");
    this.inputBox.hidden = !file;
    this.editorBox.hidden = !!file;
  }

  private noteEdit(): void {
    const job = this.job;
    this.revert.hidden = !this.drafts.keep(this.entry, job);
    this.skipCheck();
    this.timer = window.setTimeout(async () => {
      const { signal } = this.checking;
      const { problem } = await perform("check", job, signal);
      if (!signal.aborted) this.mark(job, problem);
    }, pauseBeforeCheck);
  }
}
