// What a lesson's buttons run, and which runs are measured.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "./harness/controls.mjs";
import { frames, holdClock, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import {
  begun,
  bench,
  boxOf,
  control,
  ended,
  finished,
  inBench,
  ownRuns,
  replacedOf,
  run,
  STILL,
  sliderOf,
  statusOf,
} from "./harness/lessons.mjs";
import { press } from "./harness/steps.mjs";

const timeOf = (page) => page.evaluate(() => el.summary().time);
const resultsShown = (page) => page.locator(".measured").count();

/** Moves a held clock on by a tenth of a second in each frame. */
async function pass(page, seconds) {
  await frames(page, 2);
  for (let tenths = 0; tenths < 10 * seconds; tenths++) {
    await page.evaluate(() => (window.now += 100));
    await frames(page, 1);
  }
}

/** Presses a run's button under a held clock, and lets it go a little way. */
async function setOff(page, label) {
  await press(page, `Run: ${label}`);
  await eventually.match(() => statusOf(page), /^Running/);
  await eventually.ok(() => pass(page, 0.2).then(() => timeOf(page)));
}

/** Moves a held clock on until the run is measured. */
async function playOut(page, label) {
  await eventually.doesNotMatch(() => pass(page, 0.5).then(() => statusOf(page)), /^Running/);
  return ended(page, label);
}

test("a run needs a prediction, which then stands", async (t) => {
  const page = await open(t, "#learn/nucleus");
  await press(page, "Run: Healthy, soft");
  await page.getByText("Make a prediction first").waitFor();
  await page.keyboard.press("Space");
  await press(page, "Run: Healthy, soft");
  await eventually.ok(() => page.getByRole("radio").first().isDisabled());
});

test("a run whose cell is dragged, or whose slider is moved, is not measured", async (t) => {
  const page = await begun(t, "pair");
  await holdClock(page);
  async function drag() {
    await page.mouse.move(...(await placeOfCell(page, 1)));
    await page.mouse.down();
    await page.mouse.move(900, 200, { steps: 2 });
    await page.mouse.up();
  }
  async function slideAndBack() {
    await sliderOf(page, "adhesion-0-0").fill("2");
    await pass(page, 0.4);
    await sliderOf(page, "adhesion-0-0").fill("1");
  }
  for (const meddle of [drag, slideAndBack]) {
    await setOff(page, "Adhesion 1");
    await meddle();
    await eventually.match(() => pass(page, 0.1).then(() => statusOf(page)), /changed, so it is not measured/);
    await page.evaluate(() => el.runTo(8 * 3600));
    await frames(page, 2);
    assert.equal(await resultsShown(page), 0);
  }
});

test("a run that is paused, stepped, rewound, reset or shared is measured at its very end, as if left alone", async (t) => {
  const page = await begun(t, "jam", { reducedMotion: "reduce" });
  const label = "Jostling, 100 h";
  const { energy, time } = await run(page, label);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.evaluate(() => el.setAttribute("controls", `${el.getAttribute("controls")} step timeline`));
  await holdClock(page);

  await setOff(page, label);
  await control(page, "Pause");
  await eventually.match(() => statusOf(page), /^Paused/);
  await control(page, "Reset");
  await eventually.equal(() => timeOf(page), 0);
  await control(page, "Step");
  await eventually.equal(() => timeOf(page), time / 40);
  await sliderOf(page, "timeline").fill("200");
  await eventually.equal(() => timeOf(page), time / 80);
  await control(page, "Play");
  await press(page, "Share");
  await press(page, "Close");
  await eventually.match(() => statusOf(page), /^Running/);
  const played = await playOut(page, label);
  assert.deepEqual([played.time, played.energy, await page.evaluate(() => el.playing)], [time, energy, false]);

  // Each of these steps is longer than what is left of the run.
  await setOff(page, "Still, 20 h");
  await control(page, "Pause");
  await type(boxOf(page, "Speed, in simulated minutes per second"), "20000");
  await control(page, "Step");
  assert.equal((await ended(page, "Still, 20 h")).time, 20 * 3600);
});

test("a slower speed lasts for the whole run, and for the next", async (t) => {
  const page = await begun(t, "jam");
  await holdClock(page);
  await setOff(page, "Still, 20 h");
  await type(boxOf(page, "Speed, in simulated minutes per second"), "1");
  await control(page, "Reset");
  await pass(page, 5);
  await eventually.ok(() => pass(page, 0.1).then(() => timeOf(page)));
  assert.ok((await timeOf(page)) < 3600);
  assert.match(await statusOf(page), /^Running/);
  await setOff(page, "Still, 100 h");
  assert.equal((await bench(page)).speed, 60);
});

test("a run goes on while a phone shows the table instead of the cells", async (t) => {
  const page = await begun(t, "pair", { viewport: { width: 390, height: 400 } });
  await holdClock(page);
  await setOff(page, "Adhesion 1");
  await page.evaluate(() => scrollTo(0, 0));
  await eventually.ok(async () => (await page.locator("#learn cell-sort").boundingBox()).y > 400);
  await playOut(page, "Adhesion 1");
});

test("a change that is undone leaves the run to be measured, and Undo never brings another lesson's cells", async (t) => {
  const page = await begun(t, "pair");
  await holdClock(page);
  await setOff(page, "Adhesion 1");
  await control(page, "Pause");
  await sliderOf(page, "adhesion-0-0").press("End");
  await eventually.match(() => statusOf(page), /not measured/);
  await control(page, "Undo");
  await eventually.match(() => statusOf(page), /^Paused/);
  await control(page, "Play");
  await playOut(page, "Adhesion 1");

  // Undo brings back the run before, which is not to be taken for this one.
  await sliderOf(page, "adhesion-0-0").press("End");
  await setOff(page, "Adhesion 3");
  await control(page, "Undo");
  await eventually.match(() => statusOf(page), /not measured/);
  assert.equal(await resultsShown(page), 1);

  await page.getByRole("button", { name: "Crystal or collapse" }).click();
  await eventually.equal(async () => (await bench(page)).types[0].count, 50);
  await page.evaluate(() => el.undo());
  assert.equal((await bench(page)).types[0].count, 50);
});

/** Each way of leaving the fifth lesson, and of coming back. */
const TRIPS = {
  reload: (page) => page.reload(),
  async lesson(page) {
    await page.getByRole("button", { name: "Two cells" }).click();
    await eventually.equal(async () => (await bench(page)).types.length, 1);
    await page.goBack();
  },
  async tab(page) {
    await page.getByRole("tab", { name: "Simulate" }).click();
    await page.goBack();
  },
  async site(page) {
    await page.goto("about:blank");
    await page.goBack();
  },
};

test("a reload, another lesson, another tab and another site each give back a lesson's run as it was", async (t) => {
  const page = await begun(t, "jam", STILL);
  await run(page, "Still, 20 h");
  await sliderOf(page, "noise").fill("0.05");
  await page.evaluate(() => el.runTo(22 * 3600));
  await inBench(page, ".picture canvas").first().press("+");
  async function everything() {
    await bench(page);
    return page.evaluate(() => [
      el.recording(),
      el.state(),
      el.summary().time,
      el.series().length,
      el.view(),
      el.playing,
    ]);
  }
  const before = await everything();
  assert.equal(before[0].events.length, 1);
  for (const [name, trip] of Object.entries(TRIPS)) {
    await trip(page);
    await eventually.deepEqual(everything, before, name);
  }

  await press(page, "Clear my progress");
  await eventually.equal(async () => (await everything())[2], 0);
  assert.doesNotMatch(await page.evaluate(() => Object.keys(sessionStorage).join()), /lesson/);
  await page.locator(".lesson-storage").getByRole("button", { name: "Undo" }).click();
  await eventually.deepEqual(everything, before);
});

test("a run that is under way goes on after each way of leaving, and is measured", async (t) => {
  const page = await begun(t, "jam");
  const speed = boxOf(page, "Speed, in simulated minutes per second");
  await type(speed, "0.1");
  await press(page, "Run: Still, 20 h");
  await eventually.match(() => statusOf(page), /^Running/);
  await page.evaluate(() => el.runTo(3600).then(() => el.play()));
  for (const [name, trip] of Object.entries(TRIPS)) {
    const before = await timeOf(page);
    await trip(page);
    await eventually.ok(async () => (await bench(page)).speed === 6 && (await timeOf(page)) > before, name);
    await eventually.match(() => statusOf(page), /^Running/);
  }
  await control(page, "Pause");
  await page.reload();
  await eventually.match(() => statusOf(page), /^Paused/);
  await bench(page);
  await type(speed, "5000");
  await control(page, "Play");
  assert.equal((await ended(page, "Still, 20 h")).time, 20 * 3600);
});

test("a kept run that is broken gives way to the lesson's start, and one that cannot be kept is told of", async (t) => {
  const page = await begun(t, "pair", STILL);
  await run(page, "Adhesion 3");
  await page.addInitScript(() => {
    const key = "cellsort.1.kept.lesson.pair";
    sessionStorage[key] = sessionStorage[key].replace('"repulsion":100', '"repulsion":-1');
  });
  await page.reload();
  await eventually.deepEqual(async () => (await bench(page)).adhesion, [[1]]);
  await page.evaluate(() => void Object.defineProperty(window, "sessionStorage", { get: () => JSON.parse("denied") }));
  await run(page, "Adhesion 1");
  await page.getByText("a reload would start this one again").waitFor();
});

test("Your settings runs what the sliders show, and each such run stays in the table with its settings", async (t) => {
  const page = await finished(t, "crystal");
  const repulsion = boxOf(page, "Repulsion Fr");
  await type(repulsion, "35");
  await run(page, "Your settings");
  await run(page, "Repulsion 100, 50 cells");
  await eventually.match(() => replacedOf(page), /Repulsion 35, 50 cells/);
  await press(page, "Run it with your settings");
  await ended(page, "Your settings");
  await page.locator(":focus", { hasText: "Your settings" }).waitFor();
  await run(page, "Repulsion 100, 50 cells");
  await run(page, "Your settings");
  await run(page, "Your settings");
  assert.equal(await repulsion.inputValue(), "100");
  await type(repulsion, "50");
  const rows = await ownRuns(page);
  assert.deepEqual(
    rows.map(([words]) => words),
    ["Repulsion 35, 200 cells", "Repulsion 35, 50 cells", "Repulsion 100, 50 cells"],
  );
  assert.equal(rows[2][1], "140 µm");

  // A new tab of the browser has only the lasting storage to go by.
  const next = await page.context().newPage();
  await next.goto(page.url());
  await eventually.deepEqual(async () => [(await bench(next)).repulsion, await ownRuns(next)], [50, rows]);
});

test("after a rewind, Your settings runs the sliders of the moment on show", async (t) => {
  const page = await finished(t, "pair");
  await sliderOf(page, "adhesion-0-0").press("End");
  await page.evaluate(() => el.rewind(4 * 3600));
  await eventually.equal(() => sliderOf(page, "adhesion-0-0").inputValue(), "1");
  await run(page, "Your settings");
  assert.match((await ownRuns(page))[0][0], /^Adhesion 1,/);
});

test("Your settings keeps a lesson's dish and scratch", async (t) => {
  const page = await finished(t, "wound");
  await inBench(page, "input[type=range][name^=division-cycle]").press("End");
  const { cells } = await run(page, "Your settings");
  assert.ok(cells < 400, `with a long cycle the scratch is not made good: ${cells}`);
});
