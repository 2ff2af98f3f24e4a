// A run that is saved in the page goes on as it would have, there and anywhere else.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, cells, openFile, PAUSED, type } from "./harness/controls.mjs";
import { openSimulator } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { command, run, scratch } from "./harness/node.mjs";
import { press, saved, stoppedAt } from "./harness/steps.mjs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const LIVELY = read("tests/fixtures/behaviours-v2.json");

const clock = (page) => page.locator("cell-sort .clock .time").textContent();

async function showing(t, scenario, seconds) {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(([scenario, seconds]) => el.load(scenario).then(() => el.runTo(seconds)), [scenario, seconds]);
  return page;
}

async function opened(page, { name, bytes }) {
  await page.evaluate(() => el.load({}));
  await openFile(page, name, bytes);
  await page.waitForFunction(() => el.scenario.start.shape !== "disc");
}

for (const [place, scale] of Object.entries({ "in the frame": 1, "in the worker": 25 })) {
  test(`legs that are stepped ${place} are those of the command, to the bit`, async (t) => {
    const types = LIVELY.types.map((kind) => ({ ...kind, count: scale * kind.count }));
    const dish = { shape: "disc", radius: 140 * Math.sqrt(scale) };
    const scenario = { ...LIVELY, types, dish, events: LIVELY.events.slice(0, 3) };
    const [page, cwd] = [await showing(t, scenario, 0), scratch(t)];
    writeFileSync(join(cwd, "state.json"), JSON.stringify(scenario));
    for (const seconds of [1, 1100.5, 7, 1000]) {
      run(command(), ["run", "state.json", "--until", `${seconds}s`, "--out", "state.json"], { cwd });
      const state = await page.evaluate(async (seconds) => {
        await el.runTo(seconds);
        const state = el.state();
        await el.load(state);
        return state;
      }, seconds);
      assert.deepEqual(state, read(join(cwd, "state.json")));
    }
    const { time, elapsed } = await page.evaluate(() => el.summary());
    assert.deepEqual([time, elapsed], [0, 2108.5]);
  });
}

test("the clock, the events and the exports of a saved state go on from its run", async (t) => {
  const page = await showing(t, LIVELY, 1800);
  await button(page, "Pin this run, to compare with").click();
  const before = await cells(page);
  await opened(page, await saved(page, "Save state"));
  assert.deepEqual(await cells(page), before);
  await eventually.equal(() => clock(page), "30 min 00 s");

  // The events at 2000 s and 2500 s are listed by the clock, and take a time by it.
  await page.evaluate(() => Object.assign(el, { speed: 60 }).runTo(60));
  await press(page, "2 events");
  const box = page.locator("cell-sort .event-list input").first();
  await eventually.equal(() => box.inputValue(), "33.33");
  await type(box, "20");
  await page.getByText("must be from 0.5 to").waitFor();
  await type(box, "35");
  await page.waitForFunction(() => el.scenario.events[0].at === 300);

  await page.evaluate(() => el.runTo(1800));
  await eventually.equal(() => clock(page), "1 h 00 min");
  await eventually.equal(() => page.locator(".twin-label").textContent(), "Pinned");
  const end = await cells(page);
  await press(page, "Export");
  const series = await saved(page, "Time series as CSV");
  await press(page, "Close");
  const times = String(series.bytes).match(/^\d+(?=,)/gm);
  assert.deepEqual([series.name, times[0], times.at(-1)], ["cellsort-1h00min-series.csv", "1800", "3600"]);
  await opened(page, series);
  assert.deepEqual((await stoppedAt(page, 1800)).cells, end);

  await page.reload();
  await eventually.equal(() => clock(page), "1 h 00 min");
});

test("a trajectory reopens at its end, with 1,200 events and with no cell left", async (t) => {
  const scenario = read("tests/cases/all-gone.json");
  const changes = Array.from({ length: 1200 }, (_, k) => ({ at: (k + 1) / 24, set: { repulsion: 100 + k / 7 } }));
  const page = await showing(t, { ...scenario, events: [...changes, ...scenario.events] }, 100);
  const recording = await page.evaluate(() => el.recording());
  await press(page, "Export");
  const files = [];
  for (const name of ["Trajectory as CSV", "Time series as CSV", "Cells as CSV"]) files.push(await saved(page, name));
  await press(page, "Close");
  for (const file of files) {
    await opened(page, file);
    assert.deepEqual((await stoppedAt(page, 100)).cells.x, []);
    assert.deepEqual(await page.evaluate(() => el.recording()), recording, file.name);
  }
});

test("a file whose cycle was typed in hours says so as it opens", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await openFile(page, "growth.json", readFileSync("tests/cases/cycle-in-hours.json"));
  await page.getByText("For 24 hours, write 86400").waitFor();
});
