// Back, Forward and reload on the main page, and an embed's way back to the teacher's settings.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { button, cells, openFile, PAUSED, settings, slider, type } from "./harness/controls.mjs";
import { openHost, openSimulator, packed, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { makeRuns, stoppedAt } from "./harness/steps.mjs";

const tab = (page, name) => page.getByRole("tab", { name });
const atTab = (page, name) => page.getByRole("tab", { name, selected: true }).waitFor();
const atLesson = (page, name) => page.getByRole("heading", { name }).waitFor();
const showing = (page, count) => eventually.equal(async () => (await cells(page)).x.length, count);
const everything = (page) =>
  page.evaluate(() => ({ state: el.state(), scenario: el.scenario, series: el.series(), speed: el.speed }));

/** The main page, with settings of the user's own and a run under way. */
async function withOwnExperiment(t, scenario = packed(60)) {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate((one) => el.load(one), scenario);
  await type(page.getByLabel("Repulsion Fr, as a number"), "123");
  await type(page.getByLabel(/^Speed,.*as a number/), "7");
  await page.evaluate(() => el.runTo(600));
  return page;
}

test("Back and Forward walk through tabs and lessons, and undo no slider", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await tab(page, "Learn").click();
  await page.getByRole("button", { name: "Why sorting jams" }).click();
  await tab(page, "Fit").click();
  await tab(page, "Simulate").click();
  await page.locator("#simulate input[name=s]").press("End");
  for (const arrive of [
    () => atTab(page, "Fit"),
    () => atLesson(page, "Why sorting jams"),
    () => atLesson(page, "Two cells"),
    () => atTab(page, "Simulate"),
  ]) {
    await page.goBack();
    await arrive();
  }
  await eventually.equal(async () => (await settings(page)).s, 2);
  await page.goForward();
  await page.goForward();
  await atLesson(page, "Why sorting jams");
});

const OPENINGS = {
  "a preset": { steps: 1, open: (page) => button(page, "Crystal").click() },
  "a file": { steps: 1, open: (page) => openFile(page, "two.json", JSON.stringify(TWO_CELLS)) },
  "a link": { steps: 1, open: (page) => page.evaluate(() => location.assign("#preset=collapse")) },
  "a figure's point": {
    steps: 2,
    async open(page) {
      await tab(page, "Paper").click();
      for (const key of ["Home", "Enter"]) await page.getByRole("listbox").first().press(key);
    },
  },
  "a table of the Fit tab": {
    steps: 2,
    async open(page) {
      await tab(page, "Fit").click();
      await button(page, "Try an example").click();
      await button(page, "Simulate from these cells").click();
    },
  },
  "a lesson's run": {
    steps: 2,
    async open(page) {
      await page.evaluate((id) => location.assign(`#learn/${id}`), LESSONS.at(-1).id);
      await page.getByRole("radio").first().check();
      await makeRuns(page, LESSONS.at(-1).trials);
      await button(page, "Open this run with all the controls").click();
    },
  },
};

for (const [name, { steps, open }] of Object.entries(OPENINGS)) {
  test(`after ${name} is opened, Back returns to the experiment as it stood, and Forward leaves it again`, async (t) => {
    const page = await withOwnExperiment(t);
    const before = await everything(page);
    await open(page);
    await page.waitForFunction(() => el.state().start.x.length !== 60);
    await atTab(page, "Simulate");
    const opened = await settings(page);
    for (let step = 0; step < steps; step++) await page.goBack();
    await atTab(page, "Simulate");
    await showing(page, 60);
    await eventually.deepEqual(() => everything(page), before);
    for (let step = 0; step < steps; step++) await page.goForward();
    await page.waitForFunction(() => el.state().start.x.length !== 60);
    await eventually.deepEqual(() => settings(page), opened);
  });
}

test("a run in a worker is set aside and goes on to the same bits", async (t) => {
  const page = await withOwnExperiment(t, packed(2400));
  await page.evaluate((one) => el.load(one), packed(2200));
  await page.goBack();
  await showing(page, 2400);
  await eventually.equal(() => page.evaluate(() => el.summary().time), 600);
  await page.evaluate(() => el.runTo(700));
  const resumed = await cells(page);
  await page.evaluate(() => el.reset() ?? el.ready.then(() => el.runTo(700)));
  assert.deepEqual(await cells(page), resumed);
});

test("a reload keeps a typed speed, and Back then still finds earlier settings", async (t) => {
  const page = await withOwnExperiment(t);
  const { scenario } = await everything(page);
  await button(page, "Crystal").click();
  await type(page.getByLabel(/^Speed,.*as a number/), "33");
  await page.reload();
  await page.waitForFunction(() => {
    window.el = document.querySelector("cell-sort");
    return el.speed === 33 * 60;
  });
  await page.goBack();
  await showing(page, 60);
  await eventually.deepEqual(async () => [await settings(page), await page.evaluate(() => el.speed)], [scenario, 420]);
  await page.goBack();
  await showing(page, 800);
  await eventually.equal(() => new URL(page.url()).hash, "");
});

test("an iframe offers the teacher's settings once the student has left them", async (t) => {
  const page = await open(t, "embed.html#preset=collapse&until=600&speed=60&controls=repulsion,speed,presets", PAUSED);
  const [given, restore] = [await stoppedAt(page, 600), button(page, "Restore settings")];
  for (const depart of [
    () => slider(page, "repulsion").press("End"),
    () => slider(page, "speed").press("End"),
    () => button(page, "Mixing").click(),
  ]) {
    await eventually.ok(() => restore.isHidden());
    await depart();
    await restore.click();
    await eventually.deepEqual(() => stoppedAt(page, 600), given);
    await eventually.equal(() => page.$eval("cell-sort", (simulator) => simulator.speed), 60);
  }
});

test("what the host itself sets needs no restoring, and the site never offers it", async (t) => {
  const page = await openHost(t, '<cell-sort preset="crystal" speed="30"></cell-sort>', PAUSED);
  const restore = button(page, "Restore settings");
  await page.evaluate(() => el.adjust({ s: 0.5 }));
  await button(page, "Reset").click();
  assert.ok(await restore.isHidden());
  await slider(page, "s").press("End");
  await restore.click();
  await eventually.deepEqual(() => page.evaluate(() => [el.scenario.s, el.speed]), [0.5, 30]);

  const site = await withOwnExperiment(t);
  assert.ok(await button(site, "Restore settings").isHidden());
});

test("after a reload, a jump in the history does not write old settings over newer ones", async (t) => {
  const page = await openSimulator(t, PAUSED);
  for (const name of ["Fit", "Simulate"]) await tab(page, name).click();
  await slider(page, "s").press("End");
  await button(page, "Crystal").click();
  await page.reload();
  await page.evaluate(() => Object.assign(window, { el: document.querySelector("cell-sort") }).el.ready);
  await showing(page, 100);
  await page.evaluate(() => history.go(-3));
  await showing(page, 800);
  await page.goForward();
  await page.goForward();
  await page.waitForFunction(() => el.scenario.s === 2 && history.state.scenario.s === 2);
});

test("Back closes a dialog, and brings an experiment back under its own title", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await slider(page, "s").press("End");
  await button(page, "Mixing").click();
  await button(page, "Share").click();
  await page.getByRole("dialog").waitFor();
  await page.goBack();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await page.getByText("Sorting, with your changes").waitFor();
});

test("a bad link's message is in plain words, and goes when the address is good again", async (t) => {
  const ways = [
    (page) => slider(page, "s").press("End"),
    ...["Sorting", "Crystal"].map((name) => (page) => button(page, name).click()),
  ];
  for (const goOn of ways) {
    const page = await open(t, "#preset=nope", PAUSED);
    await eventually.match(
      () => page.locator("#problem:visible span").textContent(),
      /^Cannot open the link\. There is no preset called[^`]*$/,
    );
    await goOn(page);
    await page.locator("#problem").waitFor({ state: "hidden" });
    await eventually.doesNotMatch(() => page.url(), /nope/);
    if (goOn !== ways[2]) continue;
    await page.goBack();
    await page.waitForFunction(() => document.querySelector("cell-sort").summary().cells === 800);
  }
});

test("two states that differ in any one cell are two experiments", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const atSecondCell = (x) => page.waitForFunction((x) => el.state().start.x[1] === x, x);
  for (const x of [40, 90]) {
    await openFile(page, "state.json", JSON.stringify({ ...TWO_CELLS, start: { ...TWO_CELLS.start, x: [-40, x] } }));
    await atSecondCell(x);
  }
  await eventually.equal(() => page.evaluate(() => history.state.scenario.start.x[1]), 90);
  await page.goBack();
  await atSecondCell(40);
});
