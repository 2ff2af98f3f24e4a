// The Fit tab's inference, from a dropped file to the simulator.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertAccessible, button, downloaded, drop, openTab, simulated, text, waitForCells } from "./harness/fit.mjs";
import { command, run } from "./harness/node.mjs";

const FILE = "www/fit/two-types-simulated.csv";
/** What that table was made with: the preset `complete-sorting`. */
const TRUE_ADHESION = [
  [2.2, 1.2],
  [1.2, 2.2],
];

/** Its cells, as x, y and type. */
const CELLS = readFileSync(FILE, "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","));
/** A round part of them, which is quicker. */
const FEW = CELLS.filter(([x, y]) => Math.hypot(x, y) < 220);

const csv = (header, rows) => [header, ...rows].join("\n");
const answer = (page) => page.locator(".fit-answer");
const answered = (page, subject) =>
  answer(page)
    .getByRole("heading", { name: `Inference from ${subject}` })
    .waitFor();
const saved = (page, name) => downloaded(page, name, ".fit-answer");
const report = async (page) => JSON.parse((await saved(page, "Download JSON")).text);

/** Once the gate is shut, every job waits at it. So a test can act while an inference is surely under way. */
function gateJobs() {
  const post = Worker.prototype.postMessage;
  const held = [];
  globalThis.gate = {
    isShut: false,
    held,
    open() {
      this.isShut = false;
      for (const release of held.splice(0)) release();
    },
  };
  Worker.prototype.postMessage = function (...args) {
    if (gate.isShut && args[0]?.name === "infer_run") held.push(() => post.apply(this, args));
    else post.apply(this, args);
  };
}

test("a dropped table of two types gives the command's matrix, and opens in the simulator", async (t) => {
  const page = await openTab(t);
  await drop(page, "two-types-simulated.csv", readFileSync(FILE));
  await answered(page, "two-types-simulated.csv");
  await text(page, "The model describes these cells.").waitFor();
  await text(page, "should sort").waitFor();
  const table = answer(page).getByRole("table");
  const names = await table.getByRole("rowheader").allTextContents();
  assert.deepEqual(names.toSorted(), [...new Set(CELLS.map((cell) => cell[2]))].toSorted());
  const entries = (await table.getByRole("cell").allTextContents()).map((entry) => entry.match(/[\d.]+/g).map(Number));
  const { y, height } = await table.boundingBox();
  assert.ok(y + height < 768 && (await page.evaluate(() => scrollY)) === 0, "the matrix is not in view at once");

  const json = await saved(page, "Download JSON");
  assert.equal(json.text, run(command(), ["infer", FILE]));
  assert.equal(json.name, "two-types-simulated-inference.json");
  const { adhesion, adhesion_interval: intervals, noise, warnings } = JSON.parse(json.text);
  assert.equal(entries.length, 4);
  entries.forEach((shown, i) => {
    const exact = [adhesion.flat()[i], ...intervals.flat()[i]];
    assert.ok(exact.every((value, k) => Math.abs(value - shown[k]) < 0.0051));
    assert.ok(Math.abs(shown[0] - TRUE_ADHESION.flat()[i]) < 0.6, `${shown}`);
  });
  const figure = (await saved(page, "Download figure")).text.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
  for (const words of ["two-types-simulated.csv", warnings.at(-1).text]) assert.ok(figure.includes(words), words);
  const captions = await page.locator(".fit-check figure p").allTextContents();
  assert.equal(captions.filter(Boolean).length, 6);

  await button(page, "Open in the simulator").click();
  await waitForCells(page, CELLS.length);
  const { types, start, ...model } = await simulated(page);
  assert.deepEqual([model.adhesion, model.noise], [adhesion, noise]);
  assert.deepEqual(
    types.map(({ name }) => name),
    names,
  );
  assert.deepEqual(
    start.type.map((type) => names[type]),
    CELLS.map((cell) => cell[2]),
  );
  // The cells may be moved as a whole.
  const shifts = CELLS.map(([x, y], i) => [start.x[i] - x, start.y[i] - y]);
  assert.ok(shifts.every(([x, y]) => Math.hypot(x - shifts[0][0], y - shifts[0][1]) < 1e-3));
});

test("random points get no large number", async (t) => {
  const page = await openTab(t);
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483.647;
  };
  await drop(
    page,
    "random.csv",
    csv(
      "x,y",
      Array.from({ length: 1000 }, () => [random(), random()]),
    ),
  );
  await text(page, "does not describe these cells").waitFor();
  const large = await answer(page).evaluate((card) => {
    const size = (element) => Number.parseFloat(getComputedStyle(element).fontSize);
    const all = [...card.querySelectorAll("*")];
    return all.filter((element) => size(element) > size(card)).map((element) => element.textContent);
  });
  assert.deepEqual(large, ["This model does not describe these cells."]);
});

test("an inference can be cancelled and started again, and follows a setting changed under way", async (t) => {
  const page = await openTab(t, { prepare: (page) => page.addInitScript(gateJobs) });
  const underWay = () => page.waitForFunction(() => gate.held.splice(0).length > 0);
  await page.evaluate(() => Object.assign(gate, { isShut: true }));
  await drop(page, "cells.csv", csv("x,y,type", FEW));
  await underWay();
  await answer(page).getByRole("progressbar").waitFor();
  await button(page, "Cancel").click();
  await text(page, "Cancelled.").waitFor();
  await button(page, "Start again").press("Enter");
  await underWay();

  await page.getByLabel("Column of types").selectOption("none");
  await page.evaluate(() => gate.open());
  await answered(page, "cells.csv");
  const { types, cells, unit } = await report(page);
  assert.deepEqual([types.length, cells, unit], [1, FEW.length, "file units"]);
});

test("pixels need nothing typed, and the paper's procedure is offered the inferred diameter", async (t) => {
  const page = await openTab(t);
  await button(page, "Try an example").click();
  await answered(page, "stem-cell-colony.csv");
  const { diameter, diameter_interval: interval, unit } = await report(page);
  assert.ok(unit === "px" && interval[0] < diameter && diameter < interval[1]);

  const box = page.getByLabel("Cell diameter, px");
  await box.fill("");
  await box.blur();
  assert.equal(await box.getAttribute("placeholder"), `${Number(diameter.toPrecision(3))}`);
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, 1185);
  const { x } = (await simulated(page)).start;
  // The table's first two cells are 68 px apart in x, and a simulated cell is 20 µm wide.
  assert.ok(Math.abs((x[0] - x[1]) / ((68 * 20) / diameter) - 1) < 0.01);
});

test("the user can correct what the picture shows, give a diameter, and pool the frames", async (t) => {
  const page = await openTab(t);
  const rows = [...FEW.map(([x, y]) => [x, y, 1]), ...FEW.slice(10).map(([x, y]) => [y, x, 2])];
  await drop(page, "film.csv", csv("x,y,frame", rows));
  await answered(page, "film.csv, frame 1");
  const view = page.getByLabel("The picture shows");
  assert.equal(await view.locator(":checked").textContent(), "one colony (recognised)");
  await view.selectOption("field");
  const cropped = await report(page);
  assert.equal(cropped.view, "field");
  assert.ok(cropped.scored_cells < FEW.length);

  await view.selectOption("");
  await page.getByLabel("Frame or field").selectOption({ label: "all, pooled as replicates" });
  await text(page, "More choices").click();
  const known = page.getByLabel("Known diameter");
  await known.fill("-1");
  await known.blur();
  await answer(page).getByRole("alert").getByText("diameter").waitFor();
  await known.fill("20");
  await known.blur();
  await answered(page, "film.csv, 2 frames pooled");
  const { frames, cells, diameter } = await report(page);
  assert.deepEqual([frames, cells, diameter], [["1", "2"], rows.length, 20]);
  await page.getByLabel("Frame or field").selectOption("2");
  assert.equal((await saved(page, "Download JSON")).name, "film-frame-2-inference.json");
});

test("six long names with markup stay text, fit every width, and pass axe", async (t) => {
  const page = await openTab(t);
  const name = (index) => `<b>${index % 6}&amp;${"W".repeat(90)}`;
  const rows = CELLS.map(([x, y], index) => [x, y, name(index)]);
  await drop(page, `<b>${"W".repeat(90)}.csv`, csv("x,y,type", rows));
  await answered(page, "<b>WWW");
  assert.equal(await page.locator("#fit b").count(), 0);
  assert.equal(await answer(page).getByRole("rowheader", { name: "&amp;WWW" }).count(), 6);
  const figure = await saved(page, "Download figure");
  assert.match(figure.name, /^[\w-]+\.svg$/);
  const strays = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("b, parsererror").length,
    figure.text,
  );
  assert.equal(strays, 0);

  await page.locator("#fit details").evaluateAll((all) => all.map((details) => details.setAttribute("open", "")));
  for (const width of [1600, 1280, 1024, 900, 899, 640, 600, 390, 320]) {
    await page.setViewportSize({ width, height: 740 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
  await assertAccessible(page);
});
