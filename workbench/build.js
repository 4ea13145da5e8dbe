// Bundles the page into dist/, from where CMake builds it into the program.
// With --tests it bundles the tests instead, as Node 18 cannot run TypeScript.
import { build } from "esbuild";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

/**
 * The licence of each package that went into a bundle.
 * @param {import("esbuild").Metafile} bundle
 * @returns {string}
 */
function licencesOf(bundle) {
  const folders = Object.keys(bundle.inputs).flatMap(
    (input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file`);
    return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
  });
  return ["This page includes these libraries.\n", ...notices].join(`\n${"-".repeat(80)}\n`);
}

/** @returns {Promise<void>} */
async function buildPage() {
  const { metafile, outputFiles } = await build({
    entryPoints: {
      page: "src/main.ts",
      style: "src/styles/all.css",
      index: "src/index.html",
      icon: "src/icon.svg",
    },
    loader: { ".html": "copy", ".svg": "copy" },
    banner: { js: "/*! The licences of the libraries in this file are in licences.txt. */" },
    outdir: "dist",
    target: "es2022",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const licences = licencesOf(metafile);
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  for (const file of outputFiles) writeFileSync(`dist/${basename(file.path)}`, file.contents);
  writeFileSync("dist/licences.txt", licences);
}

/** @returns {Promise<void>} */
async function buildTests() {
  const outdir = "node_modules/.cache/tests";
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: ["tests/*.test.ts"],
    outdir,
    platform: "node",
    external: ["playwright-core"],
    bundle: true,
  });
}

await (process.argv.includes("--tests") ? buildTests() : buildPage());
