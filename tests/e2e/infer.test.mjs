// The Fit tab's inference, from a dropped file to the simulator.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import {
  assertAccessible,
  button,
  downloaded,
  drop,
  gateJobs,
  openTab,
  simulated,
  text,
  waitForCells,
} from "./harness/fit.mjs";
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
  await eventually(async () => {
    const { y, height } = await table.boundingBox();
    assert.ok(y + height < 768 && (await page.evaluate(() => scrollY)) === 0, "the matrix is not in view at once");
  });

  const json = await saved(page, "Download JSON");
  assert.equal(json.text, run(command(), ["infer", FILE]));
  assert.equal(json.name, "two-types-simulated-inference.json");
  const { adhesion, adhesion_interval: intervals, noise, warnings } = JSON.parse(json.text);
  assert.equal(entries.length, 4);
  entries.forEach((shown, i) => {
    const exact = [adhesion.flat()[i], ...intervals.flat()[i]];
    assert.ok(exact.every((value, k) => Math.abs(value - shown[k]) < 0.0051));
    assert.ok(shown[1] < TRUE_ADHESION.flat()[i] && TRUE_ADHESION.flat()[i] < shown[2], `${shown}`);
  });
  const figure = (await saved(page, "Download figure")).text.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
  for (const words of ["two-types-simulated.csv", warnings.at(-1).text]) assert.ok(figure.includes(words), words);
  await eventually(async () => {
    const captions = await page.locator(".fit-check figure p").allTextContents();
    assert.equal(captions.filter(Boolean).length, 7);
  });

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

test("random points, a lattice and too few cells get a reason, and no number in large type", async (t) => {
  const page = await openTab(t);
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return (250 * state) / 2147483647;
  };
  const points = (place) => Array.from({ length: 144 }, (_, i) => [...place(i), i % 2 ? "a" : "b"]);
  const cases = [
    ["few.csv", FEW.slice(0, 20), "Cannot tell", "under 100"],
    ["lattice.csv", points((i) => [20 * (i % 12), 20 * Math.floor(i / 12)]), "Cannot tell", "lattice"],
    ["random.csv", points(() => [random(), random()]), "does not describe", "random points"],
  ];
  for (const [name, rows, headline, reason] of cases) {
    await drop(page, name, csv("x,y,type", rows));
    await answered(page, name);
    await eventually.match(
      () => answer(page).getByRole("status").last().textContent(),
      new RegExp(`${headline}.*${reason}`),
    );
    await eventually.equal(() => answer(page).locator("dl, table, li").filter({ visible: true }).count(), 0);
  }

  await text(page, "does not apply, since these cells keep no distance").waitFor();
  await page.locator("#fit-diameter").fill("20");
  await page.keyboard.press("Enter");
  await button(page, "Fit the model").click();
  await text(page, "Done.").waitFor();
  await page.locator(".fit-result").getByText("gives no ratio").waitFor();
  await eventually(async () => {
    const large = await page.locator(".fit-cards").evaluate((cards) => {
      const size = (element) => Number.parseFloat(getComputedStyle(element).fontSize);
      const all = [...cards.querySelectorAll("*")];
      return all.filter((element) => size(element) > 1.2 * size(cards)).map((element) => element.textContent);
    });
    assert.deepEqual(large, ["This model does not describe these cells."]);
  });
});

test("frames with too few cells are pooled at a press, and layers can be named as types", async (t) => {
  const page = await openTab(t);
  const frame = (number) =>
    CELLS.filter(([x, y]) => Math.hypot(x - 130 * number, y) < 75).map(([x, y]) => [x, y, number]);
  await drop(page, "wells.csv", csv("x,y,frame", [-2, -1, 0, 1, 2].flatMap(frame)));
  await button(page, "Pool all 5 frames or fields").click();
  await answered(page, "wells.csv, 5 frames pooled");

  const layers = FEW.flatMap(([x, y]) => [
    [x, y, 0],
    [y, x, 1],
  ]);
  await drop(page, "layers.csv", csv("x,y,on", layers));
  await button(page, "They are types").click();
  await answer(page).getByText("different layers").waitFor();
  await eventually.equal(() => page.locator("#fit-type_column:focus").inputValue(), "on");
});

test("an inference can be cancelled and started again, and follows a new table or setting under way", async (t) => {
  const page = await openTab(t, { prepare: (page) => page.addInitScript(gateJobs) });
  const underWay = () => page.waitForFunction(() => gate.held.splice(0).length > 0);
  await page.evaluate(() => Object.assign(gate, { isShut: true }));
  await drop(page, "first.csv", csv("x,y,type", FEW.slice(50)));
  await underWay();
  await drop(page, "cells.csv", csv("x,y,type", FEW));
  await page.getByRole("heading", { name: "cells.csv" }).waitFor();
  await underWay();
  await answer(page).getByRole("progressbar").waitFor();
  // What is seen without a model does not wait for one.
  await answer(page).getByText("with shuffled types").waitFor();
  await button(page, "Cancel").click();
  await text(page, "Cancelled.").waitFor();
  await page.reload();
  await text(page, "Cancelled.").waitFor();
  await page.evaluate(() => Object.assign(gate, { isShut: true }));
  await button(page, "Start again").press("Enter");
  await underWay();

  await page.getByLabel("Column of types").selectOption("none");
  await page.evaluate(() => gate.open());
  await answered(page, "cells.csv");
  const { types, cells, unit } = await report(page);
  assert.deepEqual([types.length, cells, unit], [1, FEW.length, "file units"]);
});

test("on a phone, pixels need nothing typed, and the cells are simulated at the inferred diameter", async (t) => {
  const page = await openTab(t, { viewport: { width: 390, height: 664 } });
  const isInView = (selector) =>
    page.waitForFunction((selector) => {
      const { top, bottom, height } = document.querySelector(selector).getBoundingClientRect();
      return height > 0 && top > -1 && bottom < innerHeight + 1;
    }, selector);
  await button(page, "Try an example").click();
  await answered(page, "stem-cell-colony.csv");
  await isInView(".fit-headline");
  await button(page, "Open in the simulator").click();
  await waitForCells(page, 1185);
  await page.goBack();
  await isInView(".fit-answer .primary");
  const { diameter, diameter_interval: interval, unit } = await report(page);
  const figure = (await saved(page, "Download figure")).text.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
  const shown = await answer(page).locator("dd").allTextContents();
  assert.equal(shown.length, 14);
  for (const number of shown) assert.ok(figure.includes(number.replace(" %", "%")), `the figure has no ${number}`);
  assert.ok(unit === "px" && interval[0] < diameter && diameter < interval[1]);

  const box = page.getByLabel("Cell diameter, px");
  await eventually.equal(() => box.getAttribute("placeholder"), `${Number(diameter.toPrecision(3))}, inferred`);
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, 1185);
  const { x } = (await simulated(page)).start;
  // The table's first two cells are 68 px apart in x, and a simulated cell is 20 µm wide.
  assert.ok(Math.abs((x[0] - x[1]) / ((68 * 20) / diameter) - 1) < 0.01);
});

test("the user can say that the rim is free, give a diameter, and pool the frames", async (t) => {
  const page = await openTab(t);
  const rows = [...FEW.map(([x, y]) => [x, y, 1]), ...FEW.slice(10).map(([x, y]) => [y, x, 2])];
  await drop(page, "film.csv", csv("x,y,frame", rows));
  await answered(page, "film.csv, frame 1");
  const unsaid = await report(page);
  assert.ok(unsaid.view === "field" && unsaid.scored_cells < FEW.length);
  const rim = answer(page).getByRole("group", { name: "a free rim?" });
  await rim.getByLabel("Yes").check();
  await eventually.equal(() => page.locator(".fit-cards [inert]").count(), 0);
  assert.equal(await rim.locator(":focus:checked").count(), 1);
  await eventually.equal(async () => (await report(page)).scored_cells, FEW.length);
  await rim.getByLabel("No, or not sure").check();
  await eventually.deepEqual(() => report(page), unsaid);

  await page.getByLabel("Frame or field").selectOption({ label: "all, pooled as replicates" });
  const known = page.locator("#fit-diameter");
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

test("a spheroid gives the command's forces, and opens as a ball", async (t) => {
  const cells = run(command(), ["run", "spheroid", "--until", "1h", "--out", "-"]);
  const page = await openTab(t);
  await drop(page, "ball.csv", cells);
  await answered(page, "ball.csv");
  for (const words of ["The model describes", "Error in z", "Is the whole surface of this tissue free?"]) {
    await answer(page).getByText(words).waitFor();
  }
  await page.locator(".fit-check").getByText("near the middle plane").waitFor();
  const found = await report(page);
  assert.deepEqual({ ...found, table: "standard input" }, JSON.parse(run(command(), ["infer", "-"], { input: cells })));
  await button(page, "Open in the simulator").click();
  await waitForCells(page, found.cells);
  const { dimensions, adhesion } = await simulated(page);
  assert.deepEqual([dimensions, adhesion], [3, found.adhesion]);
});

test("a dome gets its arrangement and a slice, and no forces", async (t) => {
  const page = await openTab(t);
  const cell = ([x, y]) => [x, y, (x * x + y * y) / 400, Math.hypot(x, y) > 150 ? "rim" : "top"];
  await drop(page, "dome.csv", csv("x,y,z,type", FEW.map(cell)));
  await answered(page, "dome.csv");
  for (const words of ["rim lies outside", "neither in one flat layer nor", "near the middle plane"]) {
    await answer(page).getByText(words).waitFor();
  }
  assert.equal(await answer(page).locator("dl, table, fieldset").filter({ visible: true }).count(), 0);
});

test("six long names with markup stay text, fit every width, and pass axe", async (t) => {
  const page = await openTab(t);
  const name = (index) => `<b>${index % 6}\`&amp;${"W".repeat(90)}`;
  const rows = FEW.map(([x, y], index) => [x, y, name(index)]);
  await drop(page, `<b>${"W".repeat(90)}.csv`, csv("x,y,type", rows));
  await answered(page, "<b>WWW");
  assert.equal(await page.locator("#fit b").count(), 0);
  await eventually.equal(() => answer(page).getByRole("rowheader", { name: "&amp;WWW" }).count(), 6);
  // The types are dealt out by row, so hardly a pair can be told, and the other sentences are folded away.
  const pairs = answer(page).locator(".fit-pairs li");
  await eventually.equal(() => pairs.count(), 15);
  await eventually.ok(async () => (await pairs.filter({ visible: true }).count()) < 3);
  const named = await pairs.locator("strong").allTextContents();
  assert.deepEqual(new Set(named), new Set(await answer(page).getByRole("rowheader").allTextContents()));
  const figure = await saved(page, "Download figure");
  assert.match(figure.name, /^[\w-]+\.svg$/);
  const strays = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("b, parsererror").length,
    figure.text,
  );
  assert.equal(strays, 0);

  await page.locator("#fit details").evaluateAll((all) => all.map((details) => details.setAttribute("open", "")));
  for (const width of [1600, 1280, 1100, 1024, 900, 899, 640, 600, 390, 320]) {
    await page.setViewportSize({ width, height: 740 });
    await eventually.equal(() => page.evaluate(() => document.documentElement.scrollWidth), width);
  }
  await assertAccessible(page);
});

test("a tissue with depth is simulated in space", async (t) => {
  const page = await openTab(t);
  const rows = [0, 1, 2].flatMap((layer) => FEW.map(([x, y]) => (layer % 2 ? [y, x, 18] : [-x, y, 18 * layer])));
  await drop(page, "pile.csv", csv("x,y,z", rows));
  await answered(page, "pile.csv");
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, rows.length);
  const { dimensions, start } = await simulated(page);
  assert.deepEqual([dimensions, new Set(start.z).size], [3, 3]);
});
