import { type Entry, entriesOf, fileName, firstExample, hashOf } from "./catalogue";
import { counted, html, part } from "./dom";
import { Drafts } from "./drafts";
import { installMenu } from "./menu";
import { ProgramPane } from "./program_pane";
import { ResultPane } from "./result_pane";
import { type Action, type Overview, fetchOverview, perform } from "./server";
import { installSplitter } from "./splitter";

const runKeys = /Mac/.test(navigator.platform) ? "⌘ ↵" : "Ctrl ↵";

class Workbench {
  private readonly program: ProgramPane;
  private readonly result = new ResultPane((to) => void this.start("run", `--to ${to}`));
  private readonly stopButton = part("stop", HTMLButtonElement);
  private running: AbortController | undefined;

  constructor(
    first: Entry,
    private readonly drafts: Drafts,
  ) {
    this.program = new ProgramPane(first, drafts);
    part("run", HTMLButtonElement).querySelector("kbd")?.replaceChildren(runKeys);
    this.stopButton.onclick = () => this.stop("Stopped.");
    part("explain", HTMLButtonElement).onclick = () => void this.start("explain");
    part("controls", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      void this.start("run");
    };
    document.onkeydown = (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void this.start("run");
    };
    this.open(first);
  }

  /** An example runs at once. A program of the user's may take long, so it waits. */
  open(entry: Entry): void {
    document.title = `${fileName(entry.path)} · xsparql`;
    this.drafts.lastOpened = entry.id;
    this.program.open(entry);
    this.stop(`Press Run, or ${runKeys}, to see the result here.`);
    if (entry.home === "examples" && this.drafts.of(entry) === entry) void this.start("run");
  }

  private async start(action: Action, moreArguments = ""): Promise<void> {
    const job = this.program.job;
    job.arguments += ` ${moreArguments}`;
    const running = new AbortController();
    this.program.skipCheck();
    this.setRunning(running);
    const outcome = await perform(action, job, running.signal);
    if (running.signal.aborted) return;
    this.setRunning(undefined);
    this.program.mark(job, outcome.problem?.line ? outcome.problem : undefined);
    this.result.show(job, outcome);
  }

  private stop(message: string): void {
    this.setRunning(undefined);
    this.result.reset(message);
  }

  private setRunning(running: AbortController | undefined): void {
    this.running?.abort();
    this.running = running;
    this.result.isBusy = !!running;
    this.stopButton.hidden = !running;
  }
}

function describe({ version, folder, data }: Overview): void {
  const files = data.match(/.+/g) ?? [];
  const names = files.length > 2 ? counted(files.length, "file") : files.join(", ");
  const dataset = part("dataset", HTMLElement);
  dataset.append("Folder ", html("code", { title: folder }, fileName(folder) || folder));
  if (names) dataset.append("Data ", html("code", { title: data }, names));
  part("endpoint", HTMLElement).append(new URL("sparql", location.href).href);
  document.querySelector("h1")?.append(html("small", {}, version));
}

async function main(): Promise<void> {
  const overview = await fetchOverview();
  const entries = entriesOf(overview);
  const drafts = new Drafts(overview.folder);
  const find = (id: string): Entry | undefined => entries.find((entry) => entry.id === id);
  const addressed = (): Entry | undefined => entries.find((e) => hashOf(e) === location.hash);
  const welcome = overview.data ? "new/query.rq" : `examples/${firstExample}`;
  const first = addressed() ?? find(drafts.lastOpened) ?? find(welcome) ?? entries[0];
  if (!first) return;

  describe(overview);
  installMenu(entries);
  installSplitter();
  const workbench = new Workbench(first, drafts);
  history.replaceState(null, "", hashOf(first));
  window.onhashchange = () => workbench.open(addressed() ?? first);
}

main().catch((error: unknown) => {
  part("view", HTMLElement).append(html("pre", { class: "report" }, String(error)));
});
