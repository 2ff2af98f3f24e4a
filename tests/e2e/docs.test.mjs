// Runs every fenced block of the README and of docs/, page by page and in order, and follows their links.
//
//   sh     in a scratch folder with tests/ and www/, and `cellsort` on PATH
//   json   saved there if the text before it says "Save this as `NAME`"; otherwise run as a scenario
//   python in that folder too, with pandas, Matplotlib and ASE; it must print what its last comment says
//   html   as a page of another origin, whose simulator must start to play
//   js     beside cellsort.js and a <cell-sort>; it must print what its last comment says

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { host, open, site } from "./harness/index.mjs";
import { command, ROOT, run, scratch } from "./harness/node.mjs";
import { playing } from "./harness/steps.mjs";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

const read = (page) => readFileSync(join(ROOT, page), "utf8");

const RUNNERS = {
  async sh(t, { code, cwd }) {
    if (code.startsWith("scripts/")) return setUpCommands(t, code);
    const env = {
      ...process.env,
      PATH: dirname(command()) + delimiter + process.env.PATH,
      SLURM_ARRAY_TASK_ID: "1",
      SLURM_CPUS_PER_TASK: "2",
      OMPI_ALLOW_RUN_AS_ROOT: "1",
      OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
      OMPI_MCA_rmaps_base_oversubscribe: "1",
    };
    run("bash", ["-e", "-o", "pipefail", "-c", code], { cwd, env });
  },

  python(_, { code, cwd }) {
    const printed = run(process.env.CELLSORT_PYTHON, ["-c", code], { cwd, env: { ...process.env, MPLBACKEND: "agg" } });
    assert.equal(printed.trim(), code.match(/# (.*)\n$/)[1]);
  },

  json(_, { code, cwd, before }) {
    const name = before.match(/Save this as `(.+?)`/)?.[1];
    if (name) writeFileSync(join(cwd, name), code);
    else assert.equal(JSON.parse(run(command(), ["run", "-", "--until", "1min"], { input: code })).time, 60);
  },

  async html(t, { code }) {
    const body = code.replaceAll("https://example.org/cellsort/", site.url);
    const page = await open(t, await host(t, { "index.html": `<!doctype html><title>Host</title>${body}` }));
    await playing(page.frames().at(-1));
  },

  async js(t, { code }) {
    const files = {
      "index.html": '<!doctype html><cell-sort></cell-sort><script type="module" src="cellsort.js"></script>',
      "example.js": code,
    };
    const page = await open(t, await host(t, files, { root: join(ROOT, "dist") }));
    const [message] = await Promise.all([page.waitForEvent("console"), page.evaluate("import('./example.js')")]);
    assert.equal(message.text(), code.match(/\/\/ (\w+).*\n$/)[1]);
  },
};

/** The README's two commands. One of them is running this test; the other must serve a page that plays. */
async function setUpCommands(t, code) {
  assert.deepEqual(code.match(/^\S+/gm), ["scripts/serve", "scripts/test"]);
  const options = { cwd: ROOT, env: { ...process.env, PORT: "0", NO_COLOR: "1" }, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn("scripts/serve", options);
  const stopped = once(server, "exit");
  try {
    for await (const line of createInterface(server.stdout)) {
      const url = line.match(/Local:.*(http:\S+)/)?.[1];
      if (url) return await playing(await open(t, url));
    }
    assert.fail("scripts/serve stopped without serving");
  } finally {
    server.kill();
    await stopped;
  }
}

for (const page of PAGES) {
  const blocks = [...read(page).matchAll(/(?<before>.*)(?:\n\n|^\n) *```(?<language>\w*)\n(?<code>[\s\S]*?) *```\n/gm)];
  test(`the examples of ${page}`, async (t) => {
    assert.equal(2 * blocks.length, read(page).match(/^ *```/gm)?.length ?? 0, "a block was overlooked");
    const cwd = scratch(t);
    for (const folder of ["tests", "www"]) symlinkSync(join(ROOT, folder), join(cwd, folder));
    for (const { groups } of blocks) {
      const title = `${groups.language}: ${groups.code.replace(/\s+/g, " ").trim().slice(0, 60)}`;
      await t.test(title, (t) => RUNNERS[groups.language](t, { ...groups, cwd }));
    }
  });
}

test("every link within the docs leads to a file and a heading", () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, "")
      .replaceAll(" ", "-");
  for (const page of PAGES) {
    for (const [link, path, fragment] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (fragment)
        assert.ok(
          read(target)
            .match(/^#+ .*/gm)
            .map(anchor)
            .includes(fragment),
          `${page}: ${link}`,
        );
    }
  }
});
