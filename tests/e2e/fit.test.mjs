// The Fit tab's reading of a table and the paper's procedure, from a dropped file to the simulator.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { init, Simulation } from "../../dist/cellsort.js";
import { eventually } from "./harness/eventually.mjs";
import { assertAccessible, button, downloaded, drop, openTab, simulated, text, waitForCells } from "./harness/fit.mjs";

const RATIO = 60;
const CELLS = 150;

const paper = (page) => page.locator(".fit-paper");
const fitted = async (page) => JSON.parse((await downloaded(page, "Download JSON", ".fit-paper")).text);

/** Types into a box, and leaves it. */
async function type(page, label, value) {
  const box = page.locator("#fit").getByLabel(label);
  await box.clear();
  await box.pressSequentially(value);
  await page.keyboard.press("Tab");
}

/** A colony at a known ratio, as a German spreadsheet saves it, with one empty row of data. */
async function colonyTable() {
  await init();
  const types = [{ name: "cell", count: CELLS }];
  const start = { shape: "disc", radius: 150, min_gap: 10 };
  const simulation = new Simulation({ repulsion: RATIO, types, adhesion: [[1]], start, seed: 7 });
  simulation.settle();
  const values = Array.from(simulation.positions(), (value) => value.toFixed(2).replace(".", ","));
  const rows = Array.from({ length: CELLS }, (_, i) => `${i + 1};${values[2 * i]};${values[2 * i + 1]}`);
  return ["Nr;X (µm);Y (µm)", ...rows, `${CELLS + 1};;`, ""].join("\r\n");
}

test("a dropped file with semicolons and decimal commas is fitted and opens in the simulator", async (t) => {
  const page = await openTab(t);
  await drop(page, "Kolonie 1.csv", await colonyTable());
  await text(page, `${CELLS} cells.`).waitFor();
  await text(page, `Line ${CELLS + 2}: X (µm) is empty`).waitFor();
  await eventually.equal(() => page.getByLabel("Unit", { exact: true }).inputValue(), "um");

  await paper(page).getByText("type it under “Cell diameter”").waitFor();
  // The box keeps the focus until the button is pressed.
  await page.locator("#fit-diameter").fill("20");
  await button(page, "Fit the model").dblclick({ delay: 100 });
  const report = await fitted(page);
  await paper(page)
    .getByText((100 / report.ratio).toFixed(2), { exact: true })
    .waitFor();
  assert.ok(Math.abs(report.ratio / RATIO - 1) < 0.15, `ratio ${report.ratio}`);
  await text(page, "s is not identifiable").waitFor();
  await eventually.equal(() => paper(page).locator("img").count(), 7);
  const figure = await downloaded(page, "Download figure", ".fit-paper");
  assert.equal(figure.name, "Kolonie-1-fit.svg");
  assert.match(figure.text, /^<svg[\s\S]*Kolonie 1\.csv[\s\S]*20 µm \(as given\)[\s\S]*The paper’s grid/);

  await button(page, "Open in the simulator", ".fit-paper").click();
  await waitForCells(page, CELLS);
  const { repulsion, adhesion } = await simulated(page);
  assert.equal(repulsion / adhesion[0][0], report.ratio);
});

test("the files of a fit name its frame, and a setting marks it as out of date", async (t) => {
  const page = await openTab(t);
  const [header, ...rows] = (await colonyTable()).split("\r\n").slice(0, CELLS + 1);
  const frames = [4, 7].flatMap((frame) => rows.map((row) => `${row};${frame}`));
  await drop(page, "film.csv", [`${header};Frame`, ...frames].join("\n"));
  await page.getByLabel("Frame or field").selectOption("7");
  await type(page, "Cell diameter", "20");
  await button(page, "Fit the model").click();
  const json = await downloaded(page, "Download JSON", ".fit-paper");
  const { table, frame } = JSON.parse(json.text);
  assert.deepEqual([json.name, table, frame], ["film-frame-7-fit.json", "film.csv", "7"]);
  assert.match((await downloaded(page, "Download figure", ".fit-paper")).text, /film\.csv, frame 7/);

  const stale = text(page, "have changed since the fit");
  assert.ok(await stale.isHidden());
  await page.getByLabel("Frame or field").selectOption("4");
  await stale.waitFor();
});

test("the example carries its credit, and its fit can be cancelled", async (t) => {
  const page = await openTab(t);
  await button(page, "Try an example").click();
  await text(page, "1,185 cells").waitFor();
  await text(page, "Joel Ostblom").waitFor();
  await button(page, "Fit the model").click();
  await button(page, "Cancel", ".fit-paper").click();
  await text(page, "Cancelled.").waitFor();
  await eventually.ok(() => page.locator(".fit-result").isHidden());
});

test("fields are offered one at a time, pixels need a scale, and a bad file changes nothing", async (t) => {
  const page = await openTab(t);
  await page.locator("#fit input[type=file]").setInputFiles("tests/tables/cellprofiler.csv");
  await text(page, "3 cells, recognised as an export of CellProfiler").waitFor();
  await button(page, "Simulate from these cells").click();
  await text(page, "type a “Cell diameter” or the “Size of a pixel”").waitFor();
  await page.getByLabel("Frame or field").selectOption("2");
  await type(page, "Size of a pixel", "0,5");
  await page.getByLabel("Cell diameter, µm").waitFor();

  await drop(page, "broken.csv", "x,y\n1,2\n3,4,5\n");
  await text(page, "broken.csv: line 3").waitFor();
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, 2);
  await eventually.deepEqual(async () => (await simulated(page)).start.x, [24, 33.625]);
});

test("a workbook starts a simulation with its types", async (t) => {
  const page = await openTab(t);
  await drop(page, "workbook.xlsx", await readFile("tests/tables/workbook.xlsx"));
  await text(page, "dark: 3").waitFor();
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, 5);
  await eventually.deepEqual(async () => (await simulated(page)).start.type, [0, 1, 1, 0, 1]);
});

test("the simulator says which adhesions a table's types took, until they are played", async (t) => {
  const page = await openTab(t);
  await drop(page, "types.csv", await readFile("tests/cases/types-capitals.csv"));
  await button(page, "Simulate from these cells").click();
  const note = page.locator("#simulate").getByText("Dark takes the adhesions of dark (row 2)");
  await note.waitFor();
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await note.waitFor({ state: "hidden" });
});

test("a length keeps its meaning when a pixel gains or loses its size", async (t) => {
  const page = await openTab(t);
  await drop(page, "colony.csv", (await colonyTable()).replaceAll("µm", "px"));
  const enter = async (label, value, unit) => {
    await page.locator("#fit").getByLabel(label).fill(value);
    await page.keyboard.press("Tab");
    await page.locator("#fit").getByLabel(`Cell diameter, ${unit}`).waitFor();
  };
  const shows = (...lengths) =>
    page.waitForFunction(
      (all) => ["diameter", "reach"].every((name, i) => document.getElementById(`fit-${name}`).value === all[i]),
      lengths,
    );
  const fit = async () => {
    await button(page, "Fit the model").click();
    await text(page, "Done.").waitFor();
    return fitted(page);
  };
  await enter("Cell diameter", "20", "px");
  await enter("Reach of adhesion", "60", "px");
  const inPixels = await fit();
  await enter("Size of a pixel", "0.65", "µm");
  await shows("13", "39");
  const { ratio, diameter, unit } = await fit();
  assert.deepEqual([ratio.toFixed(6), diameter, unit], [inPixels.ratio.toFixed(6), 13, "µm"]);

  // What was typed in µm stays so when the size is corrected, and what was typed in pixels follows it.
  await enter("Cell diameter", "12,0", "µm");
  await enter("Size of a pixel", "0.5", "µm");
  await shows("12", "30");
  await enter("Size of a pixel", "", "px");
  await shows("24", "60");
});

test("every refusal names the control that gets past it, and no command", async (t) => {
  const page = await openTab(t);
  const says = (words) => page.locator("#fit .note, .fit-advice").getByText(words).first().waitFor();
  await drop(page, "scenario.json", '{"version": 1}');
  await says(/opens in the Simulate tab\.$/);
  await drop(page, "line.csv", `x,y\n${Array.from({ length: 12 }, (_, i) => `${i},0`).join("\n")}`);
  await says("check “Column of x” and “Column of y”");
  await page.getByLabel("Column of y").selectOption("x");
  await says("choose another “Column of x” or “Column of y”");

  await drop(page, "colony.csv", (await colonyTable()).replaceAll("µm", "px"));
  await text(page, `${CELLS} cells.`).waitFor();
  for (const [label, wrong, right] of [
    ["Size of a pixel", "0,5,1", ""],
    ["Cell diameter", "20 px", "20"],
    ["Cell diameter", "2000", "20"],
    ["Reach of adhesion", "6,0", ""],
  ]) {
    await type(page, label, wrong);
    await says(new RegExp(`“${label}”.*empty the box`));
    await type(page, label, right);
  }
  await text(page, "More choices").click();
  await page.getByLabel("Decimal mark").selectOption("point");
  await says("check your choice of “Decimal mark”");
});

test("cells of 14 µm are simulated at that size, or at the one that is typed", async (t) => {
  const page = await openTab(t);
  await drop(page, "small.csv", (await colonyTable()).replaceAll("µm", "px"));
  await type(page, "Size of a pixel", "0,7");
  await button(page, "Simulate from these cells").click();
  await waitForCells(page, CELLS);
  const { diameter } = await simulated(page);
  assert.ok(Math.abs(diameter - 14) < 0.7, `${diameter}`);
  await page.goBack();
  await type(page, "Cell diameter", "14,5");
  await button(page, "Simulate from these cells").click();
  await eventually.equal(async () => (await simulated(page)).diameter, 14.5);
});

test("pooled frames keep each type's colour, and every choice outlasts a change in how the table is read", async (t) => {
  const page = await openTab(t);
  const rows = ["0;0;b;1", "30;0;b;1", "0;30;b;1", "0;0;a;2", "30;0;b;2"].map((row, i) => `${row};${40 * i}`);
  await drop(page, "film.csv", Buffer.from(["x;y;type;frame;Höhe", ...rows].join("\n"), "latin1"));
  const menu = (label) => page.getByLabel(label);
  const colour = (type) =>
    page.locator(".fit-table figcaption > span", { hasText: type }).locator(".fit-key").getAttribute("style");
  await menu("Frame or field").selectOption("2");
  await text(page, /^a: 1$/).waitFor();
  const amongBoth = await colour("b: 1");
  await menu("Frame or field").selectOption("1");
  await menu("Frame or field").selectOption({ label: "all, pooled as replicates" });
  await eventually.equal(() => colour("b: 3"), amongBoth);

  await menu("Column of y").selectOption("Höhe");
  await text(page, "More choices").click();
  const holds = async (y) => {
    await text(page, "2 frames pooled").waitFor();
    await eventually.equal(() => menu("Column of y").inputValue(), y);
  };
  await menu("Decimal mark").selectOption("comma");
  await holds("Höhe");
  await menu("Separator").selectOption("tab");
  await text(page, "check your choice of “Separator”").waitFor();
  await menu("Separator").selectOption("semicolon");
  await holds("Höhe");
  await menu("Encoding").selectOption("windows-1251");
  await holds("Hцhe");
});

test("the frames of one condition are pooled, and a doubt about the types is put to the user", async (t) => {
  const page = await openTab(t);
  const cells = (frame) => ["0,0", "30,0", "0,30"].map((at) => `${at},${frame},${frame < 3 ? "ctrl" : "kd"}`);
  await drop(page, "wells.csv", ["x,y,frame,condition", ...[1, 2, 3, 4, 5].flatMap(cells)].join("\n"));
  await button(page, "Pool all 2 frames or fields").waitFor();
  await page.getByLabel("Frame or field").selectOption({ label: "kd, pooled as replicates" });
  await text(page, "3 frames pooled").waitFor();

  const [header, ...rows] = (await colonyTable()).split("\r\n").slice(0, 41);
  const labelled = rows.map((row, i) => `${row};${i % 2 ? "red" : "green"};${i % 3 ? "big" : "small"}`);
  await drop(page, "labels.csv", [`${header};Farbe;Form`, ...labelled].join("\n"));
  await text(page, "choose one, or none, under “Column of types”").waitFor();
  await eventually.equal(() => page.getByLabel("Column of types").inputValue(), "");
  await page.getByLabel("Column of types").selectOption("none");
  await text(page, "Inference from labels.csv").waitFor();
});

test("images that lie on one another are named, and kept apart at a press", async (t) => {
  const page = await openTab(t);
  const table = await readFile("tests/cases/sample-id.csv", "utf8");
  await drop(page, "pooled.csv", table.replace("sample_id", "Schale"));
  await text(page, "Rows that differ in Schale lie on one another").waitFor();
  await button(page, "Keep them apart").click();
  await text(page, "3 cells. The table holds 2 frames").waitFor();
  await page.locator("#fit-frame:focus").waitFor();
  await eventually.equal(() => button(page, "Keep them apart").count(), 0);
});

test("the Sheet menu stays when a sheet cannot be read", async (t) => {
  const page = await openTab(t);
  await drop(page, "book.xlsx", await readFile("tests/tables/sheets.xlsx"));
  const sheet = page.getByLabel("Sheet", { exact: true });
  await text(page, "The sheet damaged is passed over").waitFor();
  await eventually.deepEqual(
    () => sheet.locator("option").allTextContents(),
    ["old (hidden)", "damaged", "cells", "bearings", "fine"],
  );
  await sheet.selectOption("bearings");
  await text(page, "cannot tell which columns").waitFor();
  await page.getByLabel("Column of x").selectOption("east");
  await page.getByLabel("Column of y").selectOption("north");
  await text(page, "2 cells.").waitFor();
  await sheet.selectOption("damaged");
  await text(page, "is not a number").waitFor();
  await sheet.selectOption("cells");
  await text(page, "3 cells.").waitFor();

  // A diameter in the units of one sheet is none for a sheet in nm.
  await page.locator("#fit-diameter").fill("18");
  await page.keyboard.press("Tab");
  await sheet.selectOption("fine");
  await page.locator("#fit").getByLabel("Cell diameter, µm").waitFor();
  await eventually.equal(() => page.locator("#fit-diameter").inputValue(), "");
});

test("pasted cells with unknown names ask for their columns, and names stay text", async (t) => {
  const page = await openTab(t);
  await text(page, "Paste from a spreadsheet").click();
  await page.getByLabel("Cells from a spreadsheet").fill("<b>east\tnorth\ttype\n1\t2\t<b>a\n30\t4\t<b>a\n");
  await button(page, "Read these cells").click();
  await text(page, "Cannot tell which columns").waitFor();
  await page.getByLabel("Column of x").selectOption("<b>east");
  await page.getByLabel("Column of y").selectOption("north");
  await text(page, "<b>a: 2").waitFor();
  assert.equal(await page.locator("#fit b").count(), 0);
});

test("at 360 px a fit works by keyboard, fits the width, and passes axe in both themes", async (t) => {
  const page = await openTab(t, { viewport: { width: 360, height: 740 } });
  await drop(page, "colony.csv", await colonyTable());
  await type(page, "Cell diameter", "20");
  await button(page, "Try an example").focus();
  for (let presses = 0; (await page.locator(":focus").textContent()) !== "Fit the model"; presses++) {
    assert.ok(presses < 25, "the button is out of the tab order");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await page.locator(".fit-result h4:focus").waitFor();
  await eventually.equal(() => page.evaluate(() => document.documentElement.scrollWidth), 360);

  await drop(page, "broken.csv", "x,y\n1,2\n3,4,5\n");
  await eventually(async () => {
    const { y, height } = await text(page, "broken.csv: line 3").boundingBox();
    assert.ok(y > -1 && y + height <= 740, "the refusal of another file is out of view");
  });

  await assertAccessible(page);
});
