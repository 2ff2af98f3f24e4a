// The Fit tab keeps its work for as long as the browser's tab lives, and for nobody else.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { frames } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { button, downloaded, drop, text } from "./harness/fit.mjs";
import { host, open, site } from "./harness/index.mjs";

/** A round piece of a lattice, which is quick to fit. */
const SITES = Array.from({ length: 81 }, (_, i) => [(i % 9) - 4, Math.floor(i / 9) - 4])
  .map(([i, j]) => [18.5 * (i + j / 2), 16 * j])
  .filter(([x, y]) => Math.hypot(x, y) < 50);
const FILM = ["x,y,type,frame", ...[1, 2].flatMap((frame) => SITES.map((at) => [...at, "patient", frame]))].join("\n");
const DAY = 24 * 3600 * 1000;

/** Helpers in the page, which lacks what a site on plain http lacks. */
function equip() {
  delete Crypto.prototype.subtle;
  const post = Worker.prototype.postMessage;
  window.jobs = 0;
  Worker.prototype.postMessage = function (message) {
    if (message.name === "study_run") window.jobs += 1;
    post.call(this, message);
  };
  const result = (request) =>
    new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
  /** Puts these records into the vault, and gives all that it has. */
  window.vault = async (records = []) => {
    const opening = indexedDB.open("cellsort.1.vault");
    opening.onupgradeneeded = () => opening.result.createObjectStore("records");
    const store = (await result(opening)).transaction("records", "readwrite").objectStore("records");
    for (const [key, value] of records) store.put(Array.isArray(value) ? new Uint8Array(value) : value, key);
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(result));
    return keys.map((key, index) => [key, values[index]]);
  };
}

async function openFit(t, script) {
  const prepare = async (page) => {
    for (const code of [equip, script ?? []].flat()) await page.context().addInitScript(code);
  };
  const page = await open(t, "#fit", { reducedMotion: "reduce", prepare });
  await button(page, "Try an example").waitFor();
  return page;
}

const stored = (page) => page.evaluate(() => JSON.parse(sessionStorage["cellsort.1.fit"] ?? "null"));
const onDisk = (page) => page.evaluate(async () => [...new Set((await vault()).map(([[id]]) => id))].sort());
const ticketed = async (page) => Object.values((await stored(page)).tickets).map(({ id }) => id);
const shows = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();

/** All the words of the tab, and the value of each control. */
const view = async (page) => ({
  words: (await page.locator("#fit").innerText()).split("\n"),
  values: await page.$$eval("#fit :is(input, select, textarea)", (all) => all.map(({ name, value }) => [name, value])),
});

/** Each of these leaves the tab as it is now. */
async function outlasts(page, ...steps) {
  const before = await view(page);
  for (const step of steps) {
    await step();
    await eventually.deepEqual(() => view(page), before);
  }
}

async function wipe(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", { origin: new URL(site.url).origin, storageTypes: "indexeddb" });
}

async function type(page, name, value) {
  await page.locator(`#fit-${name}`).fill(value);
  await page.keyboard.press("Tab");
}

test("a table, its choices and its answers outlast a reload, another site, and Clear with Undo", async (t) => {
  const page = await openFit(t);
  assert.ok(await button(page, "Clear").isHidden());
  await drop(page, "biopsy.csv", FILM);
  await page.getByLabel("Frame or field").selectOption("2");
  await page.getByLabel("Frame or field").selectOption({ label: "all, pooled as replicates" });
  await type(page, "diameter", "20");
  await type(page, "scale", "0,5");
  await page.getByLabel("Cell diameter, µm").waitFor();
  await button(page, "Fit the model").click();
  const report = await downloaded(page, "Download JSON", ".fit-paper");
  await eventually.ok(async () => (await stored(page)).tickets.fit);

  const elsewhere = await host(t, { "index.html": "<!doctype html><title>Elsewhere</title>" });
  const clearAndUndo = async () => {
    await button(page, "Clear").dblclick();
    await text(page, "Cleared.").waitFor();
    await eventually.deepEqual(() => Promise.all([stored(page), onDisk(page)]), [null, []]);
    assert.doesNotMatch(await page.locator("#fit").textContent(), /biopsy|patient/);
    await button(page, "Undo").click();
  };
  await outlasts(page, clearAndUndo, async () => {
    await page.goto(elsewhere);
    await page.goBack();
  });
  assert.deepEqual(await downloaded(page, "Download JSON", ".fit-paper"), report);
  assert.deepEqual([await page.evaluate(() => jobs), page.url()], [0, `${site.url}#fit`]);

  // The box is never left.
  await page.locator("#fit-reach").fill("25");
  await page.reload();
  await text(page, "have changed since the fit").waitFor();
  assert.equal(await page.locator("#fit-reach").inputValue(), "25");
  assert.deepEqual(await downloaded(page, "Download JSON", ".fit-paper"), report);
  await eventually.deepEqual(() => onDisk(page), (await ticketed(page)).sort());
});

test("pasted cells that wait for an answer, and a choice that fails, outlast a reload", async (t) => {
  const page = await openFit(t);
  await text(page, "Paste from a spreadsheet").click();
  await page.getByLabel("Cells from a spreadsheet").fill("east;north;who\n1,5;2;a\n30;4;b\n");
  await button(page, "Read these cells").click();
  await page.getByLabel("Column of x").selectOption("east");
  await text(page, "More choices").click();
  await page.getByLabel("Encoding").selectOption("windows-1250");
  await page.reload();
  await page.getByLabel("Column of y").selectOption("north");
  await text(page, "2 cells.").waitFor();
  await page.getByLabel("Decimal mark").selectOption("point");
  await text(page, "check your choice of “Decimal mark”").waitFor();
  await outlasts(page, () => page.reload());
  await page.getByLabel("Decimal mark").selectOption("comma");
  await text(page, "2 cells.").waitFor();
});

test("a table of 12 MB is kept unreadably, and a refused file leaves it as it was", async (t) => {
  const page = await openFit(t);
  const rows = Array.from({ length: 3000 }, (_, i) => [i, i % 7, i % 100, "patient".repeat(600) + i]);
  const buffer = Buffer.from(["x,y,frame,remark", ...rows].join("\n"));
  await page.locator("#fit input[type=file]").setInputFiles({ name: "big.csv", mimeType: "text/csv", buffer });
  await shows(page, "big.csv");
  const { table } = (await stored(page)).tickets;
  await drop(page, "broken.csv", "x,y\n1,2\n3,4,5\n");
  await text(page, "broken.csv: line 3").waitFor();
  await page.reload();
  await text(page, "The table holds 100 frames").waitFor();
  assert.deepEqual((await stored(page)).tickets.table, table);
  const disk = await page.evaluate(async () => {
    const texts = (await vault()).map(([, value]) => (value.buffer ? new TextDecoder("latin1").decode(value) : ""));
    return { size: texts.join("").length, isReadable: /patient|big\.csv/.test(texts), others: localStorage.length };
  });
  assert.ok(disk.size > buffer.length && !disk.isReadable && !disk.others, JSON.stringify(disk));
});

test("a new tab gets nothing, and a duplicate and its original cannot take each other's table", async (t) => {
  const page = await openFit(t);
  await drop(page, "first.csv", FILM);
  await shows(page, "first.csv");
  const stranger = await page.context().newPage();
  await stranger.goto(page.url());
  await drop(stranger, "stranger.csv", "x,y\n1,2\n3,4,5\n");
  await text(stranger, "stranger.csv: line 3").waitFor();
  assert.equal(await stored(stranger), null);

  // Such a window starts with a copy of the tab's storage, as a duplicate does.
  const [copy] = await Promise.all([page.waitForEvent("popup"), page.evaluate(() => void open(location.href))]);
  await shows(copy, "first.csv");
  const [own, copied] = await Promise.all([page, copy].map(ticketed));
  assert.ok(copied.every((id) => !own.includes(id)));
  await button(page, "Clear").click();
  await eventually.ok(async () => (await onDisk(page)).every((id) => !own.includes(id)));
  await copy.reload();
  await shows(copy, "first.csv");
});

test("what closed tabs left is swept away, and an open tab writes again what it has lost", async (t) => {
  const page = await openFit(t);
  const record = (id, days, pieces) => [
    [[id], Date.now() - days * DAY],
    ...Array.from({ length: pieces }, (_, index) => [[id, index], [0]]),
  ];
  const leave = (...records) => page.evaluate((all) => vault(all).then(() => {}), records.flat());
  const others = async () => (await onDisk(page)).filter((id) => id.startsWith("~"));
  await leave(record("~old", 8, 1), record("~recent", 1, 60));
  await drop(page, "first.csv", FILM);
  await eventually.deepEqual(others, ["~recent"]);
  const first = (await stored(page)).tickets.table.id;
  await leave(record("~too much", 2, 60));
  await drop(page, "book.xlsx", readFileSync("tests/tables/workbook.xlsx"));
  await eventually.deepEqual(others, ["~recent"]);
  assert.ok(!(await onDisk(page)).includes(first));

  const { id } = (await stored(page)).tickets.table;
  await wipe(page);
  await eventually(async () => {
    await page.evaluate(() => dispatchEvent(new Event("focus")));
    assert.notEqual((await stored(page)).tickets.table?.id ?? id, id);
  });
  await page.reload();
  await text(page, "dark: 3").waitFor();
});

test("a page that the browser held in memory does not bring back what a later one cleared", async (t) => {
  const page = await openFit(t);
  await drop(page, "first.csv", FILM);
  await shows(page, "first.csv");
  const send = (type) => page.evaluate((type) => void dispatchEvent(new PageTransitionEvent(type)), type);
  await send("pagehide");
  await wipe(page);
  // The page may have reloaded before this call returns.
  await send("pageshow").catch(() => {});
  await text(page, "could not keep first.csv").waitFor();
});

for (const [area, method] of [
  ["IDBObjectStore", "put"],
  ["Storage", "setItem"],
]) {
  test(`when ${area} refuses, the tab says so and works on, and no earlier table returns`, async (t) => {
    const page = await openFit(t);
    await drop(page, "first.csv", FILM);
    await text(page, "Kept in this").waitFor();
    await page.evaluate(`${area}.prototype.${method} = () => { throw new DOMException("", "QuotaExceededError") }; 0`);
    await drop(page, "second.csv", FILM);
    await text(page, "storage is full or blocked").waitFor();
    await text(page, "Inference from second.csv").waitFor();
    assert.equal(await text(page, "Kept in this").count(), 0);
    if (area === "Storage") return assert.equal(await stored(page), null);
    await page.reload();
    await text(page, "could not keep second.csv").waitFor();
  });
}

test("what version 1 stored still opens", async (t) => {
  const page = await openFit(t);
  const { tab, records } = JSON.parse(readFileSync("tests/fixtures/fit-tab-v1.json", "utf8"));
  await page.goto(`${site.url}scenario.schema.json`);
  await page.evaluate(([tab, records]) => Object.assign(sessionStorage, tab) && vault(records), [tab, records]);
  await page.goto(`${site.url}#fit`);
  await text(page, "Inference from Pasted cells, 2 frames pooled").waitFor();
  const { values } = await view(page);
  const { y, scale, diameter, reach } = Object.fromEntries(values);
  assert.deepEqual([y, scale, diameter, reach], ["north", "0,5", "10", "25"]);
  assert.match(await page.getByLabel("Cells from a spreadsheet").inputValue(), /^east,north,frame/);
});

test("the tab works if it is chosen before the simulator's module has loaded", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { instantiate } = WebAssembly;
      const released = new Promise((release) => Object.assign(window, { release }));
      WebAssembly.instantiate = (...args) => released.then(() => instantiate(...args));
    });
  const page = await open(t, "", { prepare });
  await Promise.all([page.waitForResponse(/fit-.*\.js/), page.getByRole("tab", { name: "Fit" }).click()]);
  await frames(page, 5);
  await page.evaluate(() => release());
  await page.getByRole("button", { name: "Try an example" }).click();
  await page.getByRole("button", { name: "Simulate from these cells" }).waitFor();
});
