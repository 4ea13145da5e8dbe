import type { Entry } from "./catalogue";

export interface Draft {
  text: string;
  arguments: string;
}

/** Edits are kept in the browser, for each served folder. The server never writes a file. */
export class Drafts {
  // For a browser whose storage is switched off or full.
  private readonly unsaved = new Map<string, string>();

  constructor(private readonly folder: string) {}

  get lastOpened(): string {
    return this.read("last");
  }

  set lastOpened(id: string) {
    this.write("last", id);
  }

  of(entry: Entry): Draft {
    const saved = this.read(entry.id);
    return saved ? (JSON.parse(saved) as Draft) : entry;
  }

  /** Returns whether the draft differs from the entry. */
  keep(entry: Entry, { text, arguments: words }: Draft): boolean {
    const isEdited = text !== entry.text.replace(/\r\n?/g, "\n") || words !== entry.arguments;
    this.write(entry.id, isEdited ? JSON.stringify({ text, arguments: words }) : "");
    return isEdited;
  }

  private read(name: string): string {
    try {
      return this.unsaved.get(name) ?? localStorage.getItem(`${this.folder}\n${name}`) ?? "";
    } catch {
      return "";
    }
  }

  private write(name: string, value: string): void {
    try {
      localStorage.setItem(`${this.folder}\n${name}`, value);
      this.unsaved.delete(name);
    } catch {
      this.unsaved.set(name, value);
    }
  }
}
