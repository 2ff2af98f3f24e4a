// The Paper tab: running, cancelling, failing, refining, opening in the simulator, and downloads.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { command, run, scratch } from "./harness/node.mjs";

const SPOTS = {
  kernels: 10,
  spacing: 64,
  equilibria: 7,
  scaling: 54,
  evolution: 576,
  sorting: 10,
  "mean-field": 20,
  taxis: 50,
  "spacing-map": 64,
  "adhesion-map": 64,
};

async function openTab(t, options) {
  const page = await open(t, "", { reducedMotion: "reduce", ...options });
  await page.getByRole("tab", { name: "Paper" }).click();
  return page;
}

/** Brings a card into view, which starts it, and waits until its status matches and its figure is up to date. */
async function card(page, name, status = /^Done/) {
  const element = page.locator(`#paper-${name}`);
  await element.evaluate((node) => node.scrollIntoView());
  await element.getByRole("status").filter({ hasText: status }).waitFor();
  await element.locator("figure[aria-busy=false]").waitFor();
  return element;
}

async function downloaded(page, name, format) {
  const button = page.getByRole("button", { name: `Download ${name} as ${format}` });
  await page.waitForTimeout(150); // Chromium drops a page's downloads beyond ten in a second.
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  assert.equal(download.suggestedFilename(), `${name}.${format.toLowerCase()}`);
  return readFile(await download.path(), "utf8");
}

/** Waits for the simulator to show and to stop at `time`. */
async function simulatorAt(page, time) {
  const simulator = page.locator("#simulate cell-sort");
  await simulator.waitFor();
  await page.waitForFunction((time) => document.querySelector("#simulate cell-sort").summary().time === time, time);
  return simulator.evaluate((element) => ({ ...element.scenario, ...element.summary() }));
}

/** Lets the test decide, through `window.divert(message)`, what each job sent to a worker becomes. */
function divertJobs(page) {
  return page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      const sent = message.name === "study_run" && window.divert ? window.divert(message) : message;
      if (sent) post.call(this, sent);
    };
  });
}

test("one click runs all ten, and gives the files that the command line gives", async (t) => {
  const out = scratch(t);
  run(command(), ["figures", "--out", out, ...Object.keys(SPOTS)]);
  const page = await openTab(t);
  await page.getByRole("button", { name: "Run all" }).click();
  await page.locator("#paper-adhesion-map").getByText(/^Done/).waitFor();
  for (const [name, spots] of Object.entries(SPOTS)) {
    assert.equal(await (await card(page, name)).getByRole("option").count(), spots, name);
    for (const format of ["CSV", "SVG"]) {
      const expected = await readFile(join(out, `${name}.${format.toLowerCase()}`), "utf8");
      assert.ok((await downloaded(page, name, format)) === expected, `${name} differs as ${format}`);
    }
  }

  const limit = await card(page, "mean-field");
  const panel = limit.getByRole("option", { name: /^s = 1, ratio 10, 100 cells.*distance to the continuum/ });
  const label = await panel.getAttribute("aria-label");
  await panel.click();
  const { mass, d_min } = await simulatorAt(page, 3600);
  assert.ok(mass === 0.0018 && label.includes(`least distance ${d_min.toFixed(1)} µm`), label);
});

test("a point opens in the simulator, which comes to the same number", async (t) => {
  const page = await openTab(t);
  const spacing = await card(page, "spacing");
  const rows = (await downloaded(page, "spacing", "CSV")).split("\n").map((line) => line.split(","));
  const dMin = (s, ratio) => Number(rows.find((row) => row[0] === s && row[1] === ratio)[rows[0].indexOf("d_min")]);

  await spacing.getByRole("option", { name: "s = 1, ratio 20," }).click();
  const clicked = await simulatorAt(page, 28800);
  assert.deepEqual([clicked.s, clicked.repulsion, clicked.d_min], [1, 20, dMin("1", "20")]);

  await page.getByRole("tab", { name: "Paper" }).click();
  await eventually.ok(async () => (await page.evaluate(() => scrollY)) > 0, "the reader returns to the figure");
  await spacing.getByRole("listbox").focus();
  for (const key of ["End", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  await page.waitForFunction(() => document.querySelector("#simulate cell-sort").scenario.s === 0.25);
  const pressed = await simulatorAt(page, 28800);
  assert.deepEqual([pressed.repulsion, pressed.d_min], [100, dMin("0.25", "100")]);
});

test("a cancelled experiment keeps its results, frees the workers and resumes", async (t) => {
  const page = await openTab(t, { prepare: divertJobs });
  await card(page, "spacing");
  // Jobs at s = 1 never end, so there is always something to cancel.
  await page.evaluate(() => {
    window.divert = (message) => !message.args[1].includes('"s":1.0,') && message;
  });
  const spacing = page.locator("#paper-spacing");
  await spacing.getByRole("button", { name: "Run again" }).click();
  await page.waitForFunction(() => {
    const { value, hidden } = document.querySelector("#paper-spacing progress");
    return !hidden && value >= 32;
  });
  await spacing.getByRole("button", { name: "Cancel" }).dblclick();
  await card(page, "spacing", /^Cancelled after \d+ of 64 runs/);
  await eventually.equal(() => spacing.getByRole("option", { name: /^s = 2,.*After 8 h/ }).count(), 8);
  await eventually.equal(() => spacing.getByRole("option", { name: /^s = 1,.*Not computed yet/ }).count(), 8);

  await page.evaluate(() => delete window.divert);
  await spacing.getByRole("button", { name: "Resume" }).click();
  await card(page, "spacing");
  await eventually.equal(() => spacing.getByRole("option", { name: "After 8 h" }).count(), 64);
});

test("a failed job is marked, the rest go on, and it can be tried again", async (t) => {
  const page = await openTab(t, { prepare: divertJobs });
  const equilibria = await card(page, "equilibria");
  await page.evaluate(() => {
    window.divert = (message) => ({ ...message, args: message.args.map((text) => text.replace('"s":1.75', '"s":3')) });
  });
  await equilibria.getByRole("button", { name: "Run again" }).click();
  await card(page, "equilibria", /^2 failed.*`s`/);
  await eventually.equal(() => equilibria.getByRole("option", { name: "Failed" }).count(), 2);
  await eventually.equal(() => equilibria.getByRole("option", { name: "After 8 h" }).count(), 4);

  await page.evaluate(() => delete window.divert);
  await equilibria.getByRole("button", { name: "Retry" }).click();
  await card(page, "equilibria");
});

test("a map refines, narrows, refuses a bad range, and has its range and what was typed after a reload", async (t) => {
  const page = await openTab(t, { viewport: { width: 1366, height: 400 } });
  const map = await card(page, "spacing-map");
  await map.getByRole("button", { name: "Refine" }).click();
  await card(page, "spacing-map", /^Done: 225 runs/);
  await eventually.equal(() => map.getByRole("option", { name: "After 8 h" }).count(), 225);

  const from = map.getByRole("group", { name: "Softness" }).getByLabel("from");
  await from.fill("2.5");
  await from.press("Enter");
  await eventually.match(() => map.getByRole("alert").textContent(), /Softness.*must rise/);
  await eventually.equal(() => map.getByRole("option").count(), 225);

  await from.fill("1.65");
  await from.press("Enter");
  await card(page, "spacing-map", /^Done: 64 runs/);
  await eventually.equal(() => map.getByRole("option", { name: "s = 1.7," }).count(), 8);
  await eventually.equal(() => map.getByRole("alert").count(), 0);

  await from.fill("1.7");
  await page.reload();
  await eventually.equal(() => map.getByRole("option", { name: "s = 1.65," }).count(), 8);
  assert.equal(await from.inputValue(), "1.7");
});

test("when the module does not load, the tab says so and can try again", async (t) => {
  const prepare = (page) => page.route("**/cellsort_lab_bg.wasm", (route) => route.fulfill({ status: 503 }));
  const page = await openTab(t, { prepare, expectErrors: /503/ });
  await page.getByRole("alert").filter({ hasText: "did not load" }).waitFor();
  await page.unrouteAll();
  await page.getByRole("button", { name: "Try again" }).click();
  await card(page, "kernels");
});

test("on a phone only the figures scroll sideways", async (t) => {
  const page = await openTab(t, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await card(page, "spacing");
  await eventually.equal(() => page.evaluate(() => document.documentElement.scrollWidth), 360);
});
