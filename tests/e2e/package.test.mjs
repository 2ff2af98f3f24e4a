// The npm package and `cargo install`, used from outside the checkout.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as vite from "vite";
import { host, open } from "./harness/index.mjs";
import { command, ROOT, run, scratch } from "./harness/node.mjs";

const SORT = `
  import { init, preset, Simulation } from "cellsort";
  await init();
  const simulation = new Simulation(preset("sorting"));
  simulation.advance(28800);
  const summary = simulation.summary();`;

/** Half of all contacts join unlike cells at the start. */
function assertSorted({ time, heterotypic_fraction }) {
  assert.equal(time, 28800);
  assert.ok(heterotypic_fraction > 0.1 && heterotypic_fraction < 0.25, String(heterotypic_fraction));
}

test("the packed npm package", async (t) => {
  const cwd = scratch(t);
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  // dist/ is built already, which is all that the package's own scripts would do.
  run("npm", ["pack", "--ignore-scripts", "--pack-destination", cwd]);
  write("package.json", '{"type": "module"}');
  run("sh", ["-c", "npm install --offline --no-audit ./cellsort-*.tgz"], { cwd });

  await t.test("sorts in Node", () => {
    write("sort.js", `${SORT} console.log(JSON.stringify(summary));`);
    assertSorted(JSON.parse(run("node", ["sort.js"], { cwd })));
  });

  await t.test("runs scenarios of versions 2 and 3 in Node, as the command does", () => {
    for (const name of ["behaviours-v2.json", "events-v2.json", "crowding-v3.json"]) {
      write("scenario.json", readFileSync(join(ROOT, "tests/fixtures", name)));
      write(
        "run.js",
        `import { readFileSync } from "node:fs";
        import { init, Simulation } from "cellsort";
        await init();
        const simulation = new Simulation(JSON.parse(readFileSync("scenario.json", "utf8")));
        const first = simulation.summary();
        simulation.advance(7200);
        console.log(JSON.stringify([first, simulation.summary()]));`,
      );
      const [first, last] = JSON.parse(run("node", ["run.js"], { cwd }));
      // Version 1 has no ways for cells to come and go.
      assert.notEqual(last.cells, first.cells, name);
      assert.deepEqual(last, JSON.parse(run(command(), ["run", "scenario.json", "--until", "2h"], { cwd })), name);
      assert.equal(last.release, JSON.parse(readFileSync(join(cwd, "node_modules/cellsort/package.json"))).version);
    }
  });

  await t.test("has the schemas", () => {
    const script = `for (const name of ["scenario", "sweep"]) console.log(require(\`cellsort/\${name}.schema.json\`).type)`;
    assert.equal(run("node", ["--input-type=commonjs", "-e", script], { cwd }), "object\nobject\n");
  });

  await t.test("has types that take right use and refuse wrong use", () => {
    write(
      "use.ts",
      `${SORT}
      const positions: Float64Array = simulation.positions();
      const diameters: Float64Array = new Simulation({
        dimensions: 3,
        types: [{ name: "a", count: 1, diameter: 14, diameter_spread: 0.1 }],
        start: { shape: "cells", x: [0], y: [0], z: Float64Array.of(0), type: [0] },
        dish: { shape: "box", centre: [0, 0, 0], size: [90, 90, 90] },
      }).diameters();
      new Simulation({ dish: { shape: "box", size: [90, 90] } });
      // @ts-expect-error
      new Simulation({ dimensions: 4 });
      document.createElement("cell-sort").addEventListener("measure", (event) => event.detail.time.toFixed());
      // @ts-expect-error
      new Simulation({ repulsion: "strong" });`,
    );
    run(join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--noEmit", "--module", "nodenext", "use.ts"], { cwd });
  });

  const head = '<!doctype html><link rel="icon" href="data:,">';
  write("index.html", `${head}<cell-sort></cell-sort><script type="module" src="main.js"></script>`);
  write("main.js", `${SORT} await document.querySelector("cell-sort").ready; window.summary = summary;`);
  const options = { root: cwd, configFile: false, logLevel: "error" };
  const summaryAt = async (t, url) => (await (await open(t, url)).waitForFunction(() => window.summary)).jsonValue();

  await t.test("sorts in a Vite build", async (t) => {
    await vite.build(options);
    assertSorted(await summaryAt(t, await host(t, {}, { root: join(cwd, "dist") })));
  });

  const server = await vite.createServer({ ...options, server: { host: "127.0.0.1", port: 0 } });
  try {
    await server.listen();
    await t.test("sorts under Vite's dev server", async (t) => {
      assertSorted(await summaryAt(t, server.resolvedUrls.local[0]));
    });
  } finally {
    await server.close();
  }
});

test("cargo installs the command from a git URL", (t) => {
  const [repository, cwd] = [scratch(t), scratch(t)];
  // A repository of the files as they are now, committed or not.
  const git = (...args) => run("git", ["--git-dir", join(repository, ".git"), "--work-tree", ROOT, ...args]);
  run("git", ["init", "--quiet", repository]);
  git("add", "--all");
  git("-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--no-gpg-sign", "--message=Snapshot");

  // A copy of the compiled dependencies spares building them again. Nothing of our own crate is copied.
  const [built, target] = [dirname(command()), scratch(t)];
  const filter = (path) => !/cellsort|^deps.(?!lib)/.test(relative(built, path));
  for (const part of [".fingerprint", "build", "deps"]) {
    cpSync(join(built, part), join(target, "debug", part), { recursive: true, preserveTimestamps: true, filter });
  }
  const quickly = ["--debug", "--config", "profile.dev.opt-level=0", "--target-dir", target];
  run("cargo", ["install", "--locked", "--git", pathToFileURL(repository).href, "--root", cwd, ...quickly], { cwd });
  assertSorted(JSON.parse(run(join(cwd, "bin/cellsort"), ["run", "sorting", "--until", "8h"], { cwd })));

  const ball = ["run", join(ROOT, "tests/fixtures/ball-v3.json"), "--until", "10min"];
  const installed = run(join(cwd, "bin/cellsort"), ball, { cwd });
  assert.equal(JSON.parse(installed).time, 600);
  assert.equal(installed, run(command(), ball, { cwd }));
});
