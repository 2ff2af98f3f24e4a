// Bundles www/ around the wasm-bindgen output in target/glue. Trunk calls this after it has built the
// WebAssembly; `scripts/build --dev` and `--js` call it directly.
//
//   dist/cellsort.js         www/cellsort.js as an ES module; its types are www/cellsort.d.ts
//   dist/*.schema.json       those of www/generated
//   dist/embed.js            the same as a classic script, which other origins may load without CORS
//   dist/index.html          index.html; each www/… script or style sheet that it names is bundled
//   dist/embed.html          embed.html, with those inlined: it needs no other file
//   dist/FOLDER-worker.js    www/FOLDER/worker.js: new Worker("FOLDER-worker.js", { type: "module" })
//
// Sources may import:
//
//   #wasm/web        the small module. It is inlined, so its `init()` takes no argument, in Node too.
//                    In a release, only index.html gets the exports in PAGE_ONLY
//   #wasm/lab        the large one. Its `init()` fetches cellsort_lab_bg.wasm from beside the script
//   ./x.css          added to the page's style sheet
//   ./x.css?inline   as a string, with its @imports resolved: for a shadow root
//   ./x.js?worker    as a string: a whole classic script, whose #wasm/web is the glue without the module
//   ./x.csv, .html   as a string

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, parse, resolve } from "node:path";
import { build } from "esbuild";
import { initModule, LZMA_CHECK_CRC32, xzAsync } from "node-liblzma/wasm";
import liblzma from "node-liblzma/wasm/liblzma.js";
import { unpack } from "../www/unpack.js";

const GLUE = "target/glue";
const LIT = "./node_modules/lit-html/node";
const staging = process.env.TRUNK_STAGING_DIR;
const out = staging ?? "dist";
const release = process.env.TRUNK_PROFILE === "release";

/** The oldest browsers that run it. The syntax is older still, so that one that cannot gets as far as saying so. */
const target = ["es2020", "chrome111", "firefox114", "safari16.4"];

/** The exports that only Share and Export call. They are a tenth of the small module, which an embed is spared. */
const PAGE_ONLY = ["sampler_*", "cellsCsv", "paintSnapshot", "snapshotSvg", "writeLink"];

/**
 * The bytes of the small module. Trimming and packing take some seconds, so only a release does them.
 * @param {string[]} unused the exports to leave out, with all that only they call
 */
async function moduleBytes(unused) {
  const path = join(GLUE, "cellsort_web_bg.wasm");
  if (!release) return readFile(path);
  const trimmed = join(GLUE, `without-${unused.length}.wasm`);
  const removals = unused.map((name) => `--remove-exports=${name}`);
  const passes = [...removals, "--remove-unused-module-elements", "--strip-producers"];
  execFileSync("node_modules/.bin/wasm-opt", [path, ...passes, "--output", trimmed]);
  const wasm = await readFile(trimmed);
  const wasmBinary = await readFile("node_modules/node-liblzma/lib/wasm/liblzma.wasm");
  await initModule(() => liblzma({ wasmBinary }));
  const packed = new Uint8Array(await xzAsync(wasm, { check: LZMA_CHECK_CRC32 }));
  if (!wasm.equals(Buffer.from(await unpack(packed)))) throw new Error("www/unpack.js does not give back the module");
  return packed;
}

/**
 * The glue without its hooks for `using`, which nothing uses. They would keep every class in every bundle.
 * @param {string} path
 */
async function leanGlue(path) {
  const glue = (await readFile(path, "utf8")).replace(/^if \(Symbol\.dispose\).*$/gm, "");
  return glue.replaceAll("new FinalizationRegistry(", "/* @__PURE__ */ $&");
}

/** @type {import("esbuild").Plugin} */
const onlyGlue = {
  name: "only-glue",
  setup: (plugin) =>
    plugin.onLoad({ filter: /cellsort_web\.js$/ }, async ({ path }) => ({ contents: await leanGlue(path) })),
};

/**
 * Puts the small module into its glue. One file then works from any origin, from file://, in Node
 * and under any bundler, and stays small on a host that does not compress.
 * @param {Uint8Array} contents
 * @returns {import("esbuild").Plugin}
 */
const inlineWasm = (contents) => ({
  name: "inline-wasm",
  setup(plugin) {
    plugin.onLoad({ filter: /cellsort_web_bg\.wasm$/ }, () => ({ contents, loader: "binary" }));
    plugin.onLoad({ filter: /cellsort_web\.js$/ }, async ({ path }) => {
      const glue = await leanGlue(path);
      const location = "new URL('cellsort_web_bg.wasm', import.meta.url)";
      if (!glue.includes(location)) throw new Error(`wasm-bindgen no longer writes ${location}`);
      const imports = `import inlined from "./cellsort_web_bg.wasm";
        import { unpack } from ${JSON.stringify(resolve("www/unpack.js"))};`;
      return { contents: `${imports}\n${glue.replace(location, release ? "unpack(inlined)" : "inlined")}` };
    });
  },
});

/** @type {import("esbuild").Plugin} */
const inlineCss = {
  name: "inline-css",
  setup(plugin) {
    plugin.onLoad({ filter: /\.css$/ }, async ({ path, suffix }) => {
      if (suffix !== "?inline") return undefined;
      const { outputFiles } = await build({ entryPoints: [path], bundle: true, minify: true, target, write: false });
      return { contents: outputFiles[0].text, loader: "text" };
    });
  },
};

/** @type {import("esbuild").Plugin} */
const inlineWorker = {
  name: "inline-worker",
  setup(plugin) {
    plugin.onLoad({ filter: /\.js$/ }, async ({ path, suffix }) => {
      if (suffix !== "?worker") return undefined;
      const options = { bundle: true, minify: release, target, define: { "import.meta.url": '""' } };
      const { outputFiles } = await build({ entryPoints: [path], ...options, plugins: [onlyGlue], write: false });
      return { contents: outputFiles[0].text, loader: "text" };
    });
  },
};

/**
 * @param {import("esbuild").BuildOptions} options
 * @param {Uint8Array} module
 */
function bundle(options, module = embedModule) {
  return build({
    bundle: true,
    format: "esm",
    outdir: out,
    target,
    minify: release,
    sourcemap: !release,
    loader: { ".csv": "text", ".html": "text", ".svg": "dataurl" },
    external: ["node:*"],
    // The build for Node differs only in that it loads where there is no `document`.
    alias: { "lit-html": `${LIT}/lit-html.js`, "lit-html/directives": `${LIT}/directives` },
    plugins: [inlineWasm(module), inlineCss, inlineWorker],
    logLevel: "warning",
    ...options,
  });
}

async function bundleLibrary() {
  await bundle({ entryPoints: { cellsort: "www/cellsort.js" } });
  await bundle({ entryPoints: { embed: "www/cellsort.js" }, format: "iife", globalName: "cellsort" });
  const [own, generated] = await Promise.all(
    ["cellsort", "generated/api"].map((it) => readFile(`www/${it}.d.ts`, "utf8")),
  );
  await writeFile(join(out, "cellsort.d.ts"), `${own.replace(/^.*"\.\/generated\/api\.js";\n\n/gm, "")}\n${generated}`);
  for (const name of ["scenario", "sweep"])
    await cp(`www/generated/${name}.schema.json`, join(out, `${name}.schema.json`));
}

async function bundleWorkers() {
  const folders = (await readdir("www")).filter((folder) => existsSync(`www/${folder}/worker.js`));
  await bundle({ entryPoints: folders.map((folder) => ({ in: `www/${folder}/worker.js`, out: `${folder}-worker` })) });
  await cp(join(GLUE, "cellsort_lab_bg.wasm"), join(out, "cellsort_lab_bg.wasm"));
}

async function bundlePage() {
  let html = (await readFile(join(staging ?? ".", "index.html"), "utf8")).replace(/\s*<link\s+data-trunk[^>]*>/g, "");
  for (const [, source] of html.matchAll(/"((?:\.\/)?www\/[^"]+)"/g)) {
    const { base, ext, name } = parse(source);
    await bundle({ entryPoints: { [name]: source }, splitting: true }, pageModule);
    html = html.replace(source, base);
    if (ext === ".js" && existsSync(join(out, `${name}.css`))) {
      html = html.replace("</head>", `<link rel="stylesheet" href="${name}.css">\n</head>`);
    }
  }
  await writeFile(join(out, "index.html"), html);
}

async function bundleEmbed() {
  let html = await readFile("embed.html", "utf8");
  for (const [element, source] of html.matchAll(/<(?:link|script)[^>]*"(www\/[^"]+)">(?:<\/script>)?/g)) {
    const { outputFiles = [] } = await bundle({
      entryPoints: [source],
      format: "iife",
      sourcemap: false,
      write: false,
    });
    const tag = source.endsWith(".css") ? "style" : "script";
    html = html.replace(element, () => `<${tag}>${outputFiles[0].text}</${tag}>`);
  }
  await writeFile(join(out, "embed.html"), html);
}

if (staging) {
  await cp(join(staging, "glue"), GLUE, { recursive: true });
  await rm(join(staging, "glue"), { recursive: true });
} else {
  await rm(out, { recursive: true, force: true });
  await mkdir(out);
}
const [pageModule, embedModule] = await Promise.all([[], PAGE_ONLY].map(moduleBytes));
await Promise.all([bundleLibrary(), bundleWorkers(), bundlePage(), bundleEmbed()]);
