import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, before, describe, test } from "node:test";
import type { Browser } from "playwright-core";
import { type Server, User, startBrowser, startServer } from "./browser";

const markup = "<img src=x onerror=alert(1)>";

describe("the page", () => {
  const folder = mkdtempSync(`${tmpdir()}/xsparql-page-`);
  let server: Server;
  let browser: Browser;

  before(async () => {
    writeFileSync(`${folder}/data.ttl`, `<urn:a> <urn:says> "${markup}"@en, 10, 9 .`);
    writeFileSync(`${folder}/mine.xsparql`, `(: ${markup} :)\ncount(unparsed-text("data.ttl"))`);
    server = await startServer(folder, "--data", `${folder}/data.ttl`);
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  /** No visit may log an error, open a dialog or ask another server for anything. */
  function visit(name: string, act: (user: User) => Promise<void>): void {
    test(name, async () => {
      const page = await browser.newPage({ viewport: { width: 1360, height: 720 } });
      const faults: string[] = [];
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (entry) => entry.type() === "error" && faults.push(entry.text()));
      page.on("dialog", (dialog) => faults.push(dialog.message()));
      page.on("request", (sent) => sent.url().includes(server.address) || faults.push(sent.url()));
      await page.goto(server.address);
      const user = new User(page);
      await user.settle();
      await act(user);
      assert.deepEqual(faults, []);
      await page.close();
    });
  }

  visit("every example in the menu gives its expected result", async (user) => {
    await user.page.click("#open");
    await user.photograph("menu");
    const links = await user.page.locator("#entries a[href^='#examples/']").all();
    const hashes = await Promise.all(links.map((link) => link.getAttribute("href")));
    assert.ok(hashes.length >= 10);
    await user.page.keyboard.press("Escape");
    for (const hash of hashes) {
      const answer = user.page.waitForResponse(/\/run$/);
      await user.page.goto(`${server.address}${hash}`);
      const { problem, result } = await (await answer).json();
      assert.equal(problem?.report, undefined, `${hash}`);
      const [, example, stem] = /^#(.*)\/([^/]*)\.\w+$/.exec(`${hash}`) ?? [];
      const expected = readdirSync(`../${example}/expected`).find((f) => f.startsWith(`${stem}.`));
      assert.equal(result.text, readFileSync(`../${example}/expected/${expected}`, "utf8"));
    }
  });

  visit("placemarks are plotted, and the result can be saved", async (user) => {
    await user.open("pizza map.xsparql");
    assert.deepEqual(await user.texts(".plot .name"), ["Ada", "Brendan", "Siobhán"]);
    const [galway, salthill] = [await user.box(".point", 0), await user.box(".point", 1)];
    assert.ok(salthill.x < galway.x && salthill.y > galway.y, "Salthill is to the south-west");
    assert.ok((await user.texts("#editor .keyword")).includes("where"));
    assert.ok((await user.texts("#editor .tag")).join("").includes("<Placemark>"));
    assert.ok((await user.texts("#editor .iri")).includes("<places.ttl>"));
    await user.photograph("map");

    await user.view("XML");
    assert.ok((await user.texts("#view")).join().includes("<name>Brendan</name>"));
    await user.page.getByRole("tab", { name: "orders.xml" }).click();
    assert.ok((await user.texts("#input")).join().includes("Margherita"));
    await user.photograph("xml");
    const saving = user.page.waitForEvent("download");
    await user.page.click("#download");
    const file = await saving;
    assert.equal(file.suggestedFilename(), "map.kml");
    const expected = readFileSync("../examples/pizza/expected/map.kml", "utf8");
    assert.equal(readFileSync(await file.path(), "utf8"), expected);
  });

  visit("the plan shows the SQL, and after a run the profile", async (user) => {
    await user.open("pizza map.xsparql");
    await user.view("Plan");
    assert.match((await user.texts(".step-sql")).join(), /FROM "clients".*3 rows · 1 request/s);
    await user.photograph("plan");
    await user.page.click("#explain");
    await user.settle();
    assert.doesNotMatch((await user.texts(".step-sql")).join(), /3 rows/);

    await user.open("pizza history");
    await user.view("Plan");
    assert.match((await user.texts(".step-sql")).join(), /FROM "former_addresses".*2 rows/s);
  });

  visit("temporal annotations are a timeline", async (user) => {
    await user.open("pizza history");
    assert.equal((await user.texts(".chart .label"))[1], ":Ada :address :Barna");
    assert.deepEqual((await user.texts(".interval")).slice(0, 2), ["2012 – ∞", "2005 – 2011"]);
    const [barna, galway] = [await user.box(".interval", 1), await user.box(".interval", 5)];
    assert.ok(Math.abs(galway.width / barna.width - 9 / 6) < 0.01, "bars are to scale");
    assert.ok(Math.abs(galway.x - barna.x - barna.width / 2) < 1, "2008 is halfway to 2011");
    await user.photograph("timeline");

    await user.page.emulateMedia({ colorScheme: "dark" });
    await user.open("meetings");
    await user.photograph("table");
    await user.view("Timeline");
    assert.equal((await user.texts(".interval")).length, 4);
    assert.ok((await user.texts(".axis i")).includes("14:00"));
    await user.photograph("clock");
  });

  visit("solutions are a table of text, which sorts and changes format", async (user) => {
    await user.run();
    await user.page.getByRole("button", { name: "?object" }).click();
    assert.deepEqual(await user.texts("td:last-child"), ["9", "10", `${markup}@en`]);
    await user.page.selectOption("#format", "srj");
    await user.settle();
    assert.deepEqual(await user.texts("#views button"), ["JSON", "Plan"]);
    await user.run("ASK { ?s ?p 11 }");
    assert.deepEqual(await user.texts(".answer"), ["false"]);
    await user.run("CONSTRUCT WHERE { ?s ?p 9 }");
    assert.deepEqual(await user.texts("#views button"), ["Turtle", "Plan"]);
  });

  visit("markup in programs and results stays text", async (user) => {
    await user.open("mine");
    await user.run();
    assert.deepEqual(await user.texts("#view .cm-line"), ["1", ""]);
    await user.run(`<Placemark><name>{"${markup}"}</name><TimeSpan><begin>1</begin></TimeSpan>
      <Point><coordinates>1,2</coordinates></Point></Placemark>[trace("${markup}")]`);
    assert.deepEqual(await user.texts(".plot .name"), [markup]);
    assert.ok((await user.texts("#notices")).join().includes(markup));
    await user.view("Timeline");
    assert.deepEqual(await user.texts(".chart .label"), [markup]);
    await user.run(`<html><img src="x" onerror="alert(1)"/></html>`);
    assert.ok((await user.texts("#view")).join().includes("onerror"));
    assert.equal(await user.page.locator("main img[src], dialog img").count(), 0);
  });

  visit("errors are marked while typing and after a run", async (user) => {
    await user.open("script.xsparql");
    await user.type('for $address in ("Galway", "Barna")\nreturn <stop>🍕 {$adress}</stop>');
    assert.deepEqual(await user.texts(".cm-lintRange-error"), ["$adress"]);
    assert.match((await user.texts("#problem")).join(), /Line 2.*did you mean \$address\?/);
    await user.run();
    await user.photograph("error");
    await user.run("declare variable $n as xs:integer external := 0;\n6 idiv $n");
    assert.match((await user.texts(".report")).join(), /FOAR0001/);
    assert.match((await user.texts("#problem")).join(), /^Line 2/);
    await user.page.fill("#arguments", "n=2");
    await user.run();
    assert.deepEqual(await user.texts("#view .cm-line"), ["3", ""]);
    assert.equal(await user.page.locator(".cm-lintRange-error").count(), 0);
  });

  visit("a run can be stopped, and a long result says that it is cut", async (user) => {
    await user.open("script.xsparql");
    await user.type("count(for $a in 1 to 9999999999999 where string($a) = 'x' return $a)");
    await user.page.click("#run");
    await user.page.click("#stop");
    assert.deepEqual(await user.texts("#view"), ["Stopped."]);
    await user.run("for $a in 1 to 9999999999999 return string-join(1 to 500)");
    assert.match((await user.texts("#notices")).join(), /only the start/);
    assert.ok(await user.page.locator("#download").isHidden());
  });

  visit("a draft outlives the page, and can be reverted", async (user) => {
    await user.open("mine");
    await user.type("6 * 7");
    await user.page.reload();
    assert.deepEqual(await user.texts("#editor .cm-line"), ["6 * 7"]);
    await user.page.click("#revert");
    assert.equal((await user.texts("#editor .cm-line")).length, 2);
  });

  visit("the libraries' licences are there", async ({ page }) => {
    const opening = page.waitForEvent("popup");
    await page.getByRole("link", { name: "Licences" }).click();
    const text = await (await opening).locator("pre").textContent();
    assert.match(text ?? "", /@codemirror\/view [^]*Permission is hereby granted/);
  });
});
