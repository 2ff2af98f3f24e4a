// What the page of release 0.2 stored still opens. That page wrote these fixtures, and they never change.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openFile, PAUSED, slider } from "./harness/controls.mjs";
import { openSimulator } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { host, open, site } from "./harness/index.mjs";
import { press, stoppedAt } from "./harness/steps.mjs";

const bytes = (name) => readFileSync(`tests/fixtures/release-0.2/page/${name}`);
const text = (name) => String(bytes(name)).trim().replaceAll("https://example.org/cellsort/", site.url);
const json = (name) => JSON.parse(text(name));

/** What that page showed when it made the link and the exports. The run has no noise, so any release can replay it. */
const SHOWN = json("shown.json");

/** Asserts that `actual` has all that `stored` has. A later release may add fields, and write another version. */
function assertHolds(actual, stored, path = "scenario") {
  if (typeof stored !== "object") return assert.equal(actual, stored, `${path} is ${actual}, not ${stored}`);
  if (Array.isArray(stored)) assert.equal(actual?.length, stored.length, `${path} has another length`);
  for (const [key, value] of Object.entries(stored)) {
    if (key !== "version") assertHolds(actual?.[key], value, `${path}.${key}`);
  }
}

const read = (page, code) => page.locator("cell-sort").first().evaluate(code);
const opens = (page, stored) => eventually(async () => assertHolds(await read(page, (el) => el.scenario), stored));

/** Waits until the run has been replayed with its events, to the time and the cells that were shown. */
async function replays(page) {
  await opens(page, SHOWN.recording);
  const { cells } = await stoppedAt(page, SHOWN.time);
  assert.deepEqual(cells.type, SHOWN.cells.type);
  const errors = SHOWN.cells.x.map((x, cell) => Math.hypot(cells.x[cell] - x, cells.y[cell] - SHOWN.cells.y[cell]));
  assert.ok(Math.max(...errors) < 0.05, `the cells are off by ${errors} µm`);
  await page.getByRole("button", { name: "3 events" }).waitFor();
}

async function withFile(t, name) {
  const page = await openSimulator(t, PAUSED);
  await openFile(page, name, bytes(name));
  return page;
}

/** The page as the browser restores it from an entry of its history. */
function atEntry(t, { address, state }) {
  const prepare = (page) => page.addInitScript((state) => history.state ?? history.replaceState(state, ""), state);
  return open(t, address, { ...PAUSED, prepare });
}

test("a link replays its events, at its speed", async (t) => {
  const page = await open(t, text("link.txt"));
  await replays(page);
  assert.equal(await read(page, (el) => el.speed), 120);
});

for (const form of ["iframe", "element"]) {
  test(`an ${form} replays its events, with the controls that were chosen`, async (t) => {
    const page = await open(
      t,
      await host(t, { "index.html": `<!doctype html><title>Host</title>${text(`${form}.txt`)}` }),
    );
    const frame = form === "iframe" ? await (await page.$("iframe")).contentFrame() : page;
    await slider(frame, "s").waitFor();
    await eventually.ok(() => slider(frame, "repulsion").isHidden());
    await eventually.ok(() => read(frame, (el) => el.view().dark));
    // An element holds no stopping time.
    if (form === "element") await page.$eval("cell-sort", (el, time) => el.runTo(time), SHOWN.time);
    await replays(frame);
  });
}

for (const name of ["picture.png", "picture.svg", "cells.csv", "series.csv", "trajectory.csv"]) {
  test(`the export ${name} replays its events`, async (t) => replays(await withFile(t, name)));
}

for (const [name, stored] of Object.entries({ "scenario.json": SHOWN.settings, "recording.json": SHOWN.recording })) {
  test(`${name} has its settings and events`, async (t) => opens(await withFile(t, name), stored));
}

test("a scenario opens in UTF-16 with a mark, and other encodings are refused with the way out", async (t) => {
  const page = await openSimulator(t, PAUSED);
  for (const [name, content] of [
    ["unmarked.json", Buffer.from(text("scenario.json"), "utf16le")],
    ["latin.json", Buffer.from('{"types": [{"name": "é", "count": 1}], "adhesion": [[1]]}', "latin1")],
  ]) {
    await openFile(page, name, content);
    await page.getByText(new RegExp(`${name} was not opened.*save the file as UTF-8`)).waitFor();
  }
  const marked = (name) => Buffer.from(`\ufeff${text(name)}`, "utf16le");
  await openFile(page, "little.json", marked("scenario.json"));
  await opens(page, SHOWN.settings);
  await openFile(page, "big.json", marked("recording.json").swap16());
  await opens(page, SHOWN.recording);
});

test("a saved state has its cells with their headings and ages, and goes on to its next event", async (t) => {
  const [page, stored] = [await withFile(t, "state.json"), json("state.json")];
  await opens(page, stored);
  const { x, y, type, heading, age } = (await stoppedAt(page, 0)).cells;
  assert.deepEqual([x, y, type], [stored.start.x, stored.start.y, stored.start.type]);
  for (const [name, list] of Object.entries({ heading, age })) {
    assert.ok(
      stored.start[name].every((value, cell) => Math.abs(list[cell] - value) < 1e-6),
      `${name}: ${list}`,
    );
  }
  assert.equal(await page.evaluate(() => el.runTo(1260).then(() => el.state().noise)), 0.01);
});

test("an entry of the history has its settings and speed, and its address goes on following them", async (t) => {
  const page = await atEntry(t, json("history-entry.json"));
  await opens(page, SHOWN.settings);
  await eventually.equal(() => read(page, (el) => el.speed), 120);
  await slider(page, "s").press("End");
  await page.waitForFunction(() => history.state.scenario.s === 2);
  await opens(await open(t, await page.evaluate(() => location.href), PAUSED), { ...SHOWN.settings, s: 2 });
});

test("an entry with a table's cells has them, and they leave its address", async (t) => {
  const entry = json("history-entry-of-table.json");
  const page = await atEntry(t, entry);
  await opens(page, entry.state.scenario);
  await eventually.equal(() => page.url(), site.url);
  await page.reload();
  await opens(page, entry.state.scenario);
});

test("the browser's storage has a lesson's progress, the student's own settings and the choices in Share", async (t) => {
  const prepare = (page) => page.addInitScript((all) => void Object.assign(localStorage, all), json("storage.json"));
  const page = await open(t, "", { ...PAUSED, prepare });
  await read(page, (el) => el.runTo(60));
  await press(page, "Share");
  await eventually.ok(() => page.getByLabel(/^Replayed to/).isChecked());
  for (const name of ["Repulsion", "Energy"]) {
    await eventually.equal(() => page.getByRole("checkbox", { name }).isChecked(), false);
  }
  await eventually.match(() => page.locator("#share-iframe").inputValue(), /theme=dark.*autoplay=false/);
  await press(page, "Close");

  await page.getByRole("tab", { name: "Learn" }).click();
  await page.getByRole("heading", { name: "Crystal or collapse" }).waitFor();
  await eventually.match(() => page.locator(".answer").innerText(), /As you predicted.*times as wide/s);
  await eventually.equal(() => page.$eval("#learn cell-sort", (el) => el.scenario.repulsion), 35);
  await page.getByRole("button", { name: "Why sorting jams" }).click();
  await eventually.ok(() => page.getByRole("radio", { name: "Random jostling" }).isChecked());
  await eventually.equal(() => page.$eval("#learn cell-sort", (el) => el.speed), 420);
});
