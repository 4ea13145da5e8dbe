// Starts the program that the variable XSPARQL names, and the Chromium on the PATH or in CHROMIUM.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { type Browser, type Page, chromium } from "playwright-core";

export interface Server {
  address: string;
  stop: () => Promise<void>;
}

export async function startServer(...words: string[]): Promise<Server> {
  const program = process.env["XSPARQL"] ?? "../build/xsparql";
  const child = spawn(program, ["serve", "--port", "0", ...words], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(child, "exit");
  const stop = async (): Promise<void> => {
    child.kill();
    await exit;
  };
  for await (const line of createInterface(child.stdout)) {
    const [address] = /http:\S+/.exec(line) ?? [];
    if (address) return { address, stop };
  }
  throw new Error("the server did not start");
}

export function startBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env["CHROMIUM"] ?? execSync("command -v chromium").toString().trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-sync", "--no-proxy-server"],
  });
}

/** The page, as its user works it. */
export class User {
  constructor(readonly page: Page) {}

  /** Picks the menu's first program that has these words. */
  async open(words: string): Promise<void> {
    await this.page.getByRole("button", { name: "Examples and programs" }).click();
    await this.page.getByRole("searchbox").fill(words);
    const link = this.page.locator("#entries a").first();
    const name = `${await link.locator("strong").textContent()} `;
    await link.click();
    await this.page.waitForFunction((start) => document.title.startsWith(start), name);
    await this.settle();
  }

  async type(text: string): Promise<void> {
    await this.page.locator("#editor .cm-content").click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async run(text?: string): Promise<void> {
    if (text !== undefined) await this.type(text);
    await this.page.keyboard.press("Control+Enter");
    await this.settle();
  }

  async settle(): Promise<void> {
    await this.page.locator("#result[aria-busy=false]").waitFor();
  }

  async view(name: string): Promise<void> {
    await this.page.locator("#views").getByRole("tab", { name, exact: true }).click();
  }

  async texts(selector: string): Promise<string[]> {
    await this.page.locator(selector).first().waitFor({ state: "attached" });
    return this.page.locator(selector).allTextContents();
  }

  async box(selector: string, index: number): Promise<DOMRect> {
    const element = this.page.locator(selector).nth(index);
    return element.evaluate((found) => found.getBoundingClientRect().toJSON());
  }

  /** Into the folder that SCREENSHOTS names, if it names one. */
  async photograph(name: string): Promise<void> {
    const folder = process.env["SCREENSHOTS"];
    if (folder) await this.page.screenshot({ path: `${folder}/${name}.png` });
  }
}
