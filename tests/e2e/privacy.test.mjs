// What an address may tell: the user's own cells only through Share, and of the host's address nothing secret.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { button, cells, openFile, PAUSED, settings, slider, type } from "./harness/controls.mjs";
import { openSimulator, packed, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import * as fit from "./harness/fit.mjs";
import { open, site } from "./harness/index.mjs";
import { RELEASE } from "./harness/node.mjs";
import { press, saved, stoppedAt } from "./harness/steps.mjs";

/** Few enough cells for a link, and enough for an inference. */
const ROWS = readFileSync("www/fit/two-types-simulated.csv", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))
  .filter(([x, y]) => Math.hypot(x, y) < 140);
const TABLE = ["x,y,type", ...ROWS.map(([x, y, name]) => [x, y, `patient ${name}`])].join("\n");
/** A round piece of a lattice, which the paper's fit takes for a colony at rest. */
const SITES = Array.from({ length: 225 }, (_, i) => [(i % 15) - 7, Math.floor(i / 15) - 7])
  .map(([i, j]) => [18.5 * (i + j / 2), 16 * j])
  .filter(([x, y]) => Math.hypot(x, y) < 80);
const AT_REST = ["x,y,type", ...SITES.map((site) => [...site, "patient A"])].join("\n");
const TYPES = ["patient A", "patient B"].map((name) => ({ name, count: 1 }));
const STATE = { types: TYPES, start: { shape: "cells", x: [-40, 40], y: [0, 0], type: [0, 1] } };
const DUMP = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id type x y\n2 2 40 0\n1 1 -40 0\n";

const tab = (page, name) => page.getByRole("tab", { name }).click();
const shown = (page) => page.$eval("cell-sort", (simulator) => simulator.scenario);
const remembered = (page) => page.evaluate(() => history.state.scenario);
const isRemembered = (page) => eventually(async () => assert.deepEqual(await remembered(page), await shown(page)));

/** The main page. `links` gains every address with a scenario in it that the page writes, however briefly. */
async function watched(t) {
  const links = [];
  const prepare = (page) => page.on("framenavigated", (frame) => /v1=/.test(frame.url()) && links.push(frame.url()));
  return { page: await openSimulator(t, { ...PAUSED, prepare }), links };
}

async function dropTable(page, table = TABLE) {
  await tab(page, "Fit");
  await fit.button(page, "Try an example").waitFor();
  await fit.drop(page, "biopsy.csv", table);
}

const ROUTES = {
  async "an inference"(page) {
    await dropTable(page);
    await fit.button(page, "Open in the simulator", ".fit-answer").click();
  },
  async "the paper's fit"(page) {
    await dropTable(page, AT_REST);
    await page.locator("#fit-diameter").fill("20");
    await fit.button(page, "Fit the model").click();
    await fit.button(page, "Open in the simulator", ".fit-paper").click();
  },
  async "a table"(page) {
    await dropTable(page);
    await fit.button(page, "Simulate from these cells").click();
  },
  "a saved state": (page) => openFile(page, "state.json", JSON.stringify(STATE)),
  "a dump": (page) => openFile(page, "end.dump", DUMP),
  async "a dropped scenario with only the names"(page) {
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "scenario.json"));
        return transfer;
      },
      JSON.stringify({ ...packed(2), types: TYPES }),
    );
    await page.getByRole("application").dispatchEvent("drop", { dataTransfer });
  },
  "a script": (page) => page.evaluate((state) => el.load(state), STATE),
};

for (const [route, bring] of Object.entries(ROUTES)) {
  test(`cells from ${route} enter an address only through Share, and outlive Back and a reload`, async (t) => {
    const { page, links } = await watched(t);
    await bring(page);
    await eventually.ok(async () => (await cells(page)).x.length < 800);
    await slider(page, "s").press("End");
    await eventually.equal(async () => (await remembered(page)).s, 2);
    const work = await settings(page);

    for (const name of ["Learn", "Simulate"]) await tab(page, name);
    await page.reload();
    await eventually.deepEqual(() => shown(page), work);
    await button(page, "Crystal").click();
    await page.waitForURL(/v1=/);
    assert.equal(links.splice(0).filter((link) => link.split("v1=")[1] !== page.url().split("v1=")[1]).length, 0);
    await page.goBack();
    await eventually.deepEqual(() => shown(page), work);

    await press(page, "Share");
    const link = await page.locator("#share-link").inputValue();
    const reader = await open(t, link, PAUSED);
    await eventually.deepEqual(() => shown(reader), work);
    assert.equal(reader.url(), link);
    assert.deepEqual([links, page.url()], [[], site.url]);
    assert.doesNotMatch(await page.title(), /patient|biopsy/);
  });
}

test("a table's names stay out of the address, whatever becomes of its cells", async (t) => {
  const { page, links } = await watched(t);
  await ROUTES["a table"](page);
  await fit.waitForCells(page, ROWS.length);
  await page.getByText("Cells, types, start and seed").click();
  for (const change of [
    async () => {
      await page.locator("[name=brush]").selectOption("erase");
      await page.mouse.click(...(await placeOfCell(page, 0)));
    },
    () => page.evaluate(() => el.runTo(60).then(() => el.adjust({ noise: 0.01 }))),
    () => page.locator("[name=start]").selectOption("disc"),
    () => type(page.locator("[name=cells]"), "20"),
    () => button(page, "Shuffle").click(),
    () => page.evaluate(() => location.assign("#paper")).then(() => tab(page, "Simulate")),
    () => page.reload().then(() => isRemembered(page)),
    () => slider(page, "s").press("End"),
  ]) {
    await change();
    await isRemembered(page);
  }
  const { types, start } = await shown(page);
  assert.ok(start.shape === "disc" && types.every(({ name }) => name.startsWith("patient")));
  assert.deepEqual([links, await page.evaluate(() => location.href)], [[], site.url]);
});

test("a file that is changed while its cells are being placed is still private, and an experiment of its own", async (t) => {
  const { page, links } = await watched(t);
  // So many cells are placed by a worker, which never hears of them here.
  await page.evaluate(() => Object.assign(Worker.prototype, { postMessage() {} }) && null);
  await openFile(
    page,
    "many.json",
    JSON.stringify({ ...packed(2), types: TYPES.map((kind) => ({ ...kind, count: 1500 })) }),
  );
  await page.getByText("3,000 cells of 2 types").waitFor();
  await page.getByText("Cells, types, start and seed").click();
  await type(page.locator("[name=cells]"), "20");
  await eventually.equal(async () => (await remembered(page)).types[0].count, 10);
  assert.deepEqual([links, await page.evaluate(() => location.href)], [[], site.url]);
  await page.goBack();
  await eventually.equal(async () => (await cells(page)).x.length, 800);
});

test("no form that is handed on has the host's query, which the page's own address keeps", async (t) => {
  const query = "?token=SECRET&flag&a=b%20c+d";
  const page = await open(t, `${query}#preset=crystal&until=60`, PAUSED);
  await stoppedAt(page, 60);
  await slider(page, "s").press("End");
  await eventually.equal(async () => (await remembered(page)).s, 2);
  assert.equal(await page.evaluate(() => location.search), query);

  await press(page, "Share");
  const texts = [];
  for (const name of ["link", "iframe", "element"]) texts.push(await page.locator(`#share-${name}`).inputValue());
  assert.ok(texts[0].startsWith(`${site.url}#release=${RELEASE}&`), texts[0]);
  for (const name of ["Offline page", "Scenario file"]) texts.push((await saved(page, name)).bytes);
  await press(page, "Close");
  await press(page, "Export");
  for (const name of ["PNG", "SVG", "Cells as CSV", "Trajectory as XYZ"]) texts.push((await saved(page, name)).bytes);
  await press(page, "Close");
  for (const text of texts) assert.ok(!text.includes("SECRET"));

  await tab(page, "Learn");
  await page.getByRole("heading", { name: "Two cells" }).waitFor();
  await press(page, "Share");
  await eventually.equal(() => page.locator("#share-link").inputValue(), `${site.url}#learn/pair`);
  assert.equal(await page.evaluate(() => location.search), query);
});

for (const browser of ["chromium", "firefox"]) {
  test(`in ${browser}, a user name and password stay out of Share, and the address still follows`, async (t) => {
    const page = await open(t, `${site.url.replace("//", "//user:SECRET@")}#preset=crystal&until=60`, { browser });
    await stoppedAt(page, 60);
    await page.$eval("cell-sort", (simulator) => simulator.adjust({ s: 2 }));
    await eventually.equal(async () => (await remembered(page)).s, 2);
    await page.click("#actions button");
    const forms = () => page.$$eval(".copy-field textarea", (all) => all.map((text) => text.value));
    await eventually.equal(async () => (await forms()).length, 3);
    for (const text of await forms()) assert.ok(text.includes(site.url) && !text.includes("SECRET"), text);
  });
}
