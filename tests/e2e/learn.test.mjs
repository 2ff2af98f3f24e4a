// The Learn tab, in a browser. lessons.test.mjs checks what the lessons say.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { type } from "./harness/controls.mjs";
import { placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open, site } from "./harness/index.mjs";
import { makeRuns, measured, press } from "./harness/steps.mjs";

/** Presses Tab until `target` has the focus. */
async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element.matches(":focus"))) return;
  }
  assert.fail(`Tab never reaches ${target}`);
}

test("a lesson is finished by keyboard alone", async (t) => {
  const page = await open(t);
  const button = (name) => page.getByRole("button", { name });
  await tabTo(page, page.getByRole("tab", { name: "Simulate" }));
  await page.keyboard.press("ArrowRight");
  await tabTo(page, page.getByRole("radio").first());
  await page.keyboard.press("ArrowDown");
  for (const { label } of LESSONS[0].trials) {
    await tabTo(page, button(`Run: ${label}`));
    await page.keyboard.press("Enter");
    await measured(page, label);
  }
  await eventually.match(() => page.locator(".answer").innerText(), /As you predicted.*stopped 20\.0\sµm apart/);

  await tabTo(page, page.locator("summary", { hasText: "The mathematics" }));
  await page.keyboard.press("Enter");
  await eventually.ok(() => page.locator("math").first().isVisible());
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await page.locator("h2:focus", { hasText: LESSONS[1].title }).waitFor();
  await button(/Two cells.*finished/).waitFor();
});

test("every lesson answers a wrong prediction from its runs, shows only its own sliders, and fits a phone", async (t) => {
  const page = await open(t, "#learn", { reducedMotion: "reduce", viewport: { width: 320, height: 740 } });
  for (const { choices, explained, trials, controls, reason } of LESSONS) {
    await page.getByRole("radio", { name: choices[(explained + 1) % choices.length] }).check();
    await makeRuns(page, trials);
    await eventually(async () => {
      const answer = await page.locator(".answer").innerText();
      assert.ok(answer.includes(`Not what you predicted. ${choices[explained]}.`), answer);
      assert.ok(answer.includes(reason[0].slice(0, 30)), answer);
      const names = await page.locator("#learn input[type=range]:visible").evaluateAll((all) => all.map((s) => s.name));
      const owners = names.map((name) => name.split("-")[0]);
      assert.ok(names.length > 0 && owners.every((owner) => controls.split(" ").includes(owner)), `${names}`);
    });
    await page.locator("summary", { hasText: "The mathematics" }).click();
    await eventually.ok(() => page.locator("math").first().isVisible());
    await eventually.equal(() => page.evaluate(() => document.documentElement.scrollWidth), 320, "it scrolls sideways");
    await page.locator(".answer > button").click();
  }
  await page.getByRole("tab", { name: "Simulate", selected: true }).waitFor();
});

test("a run needs a prediction, a changed run is not measured, and the student's own settings are", async (t) => {
  const page = await open(t, "#learn/nucleus");
  const slider = page.locator("#learn input[type=range][name=repulsion]");
  await press(page, "Run: Healthy, soft");
  await page.getByText("Make a prediction first").waitFor();
  await page.keyboard.press("Space");

  await page.$eval("#learn cell-sort", async (simulator) => {
    await simulator.ready;
    const meddle = ({ detail }) => detail.time > 0 && simulator.scenario.s !== 1 && simulator.adjust({ s: 1 });
    simulator.addEventListener("measure", meddle);
    simulator.addEventListener(
      "change",
      () => simulator.scenario.s === 1 && simulator.removeEventListener("measure", meddle),
    );
  });
  await press(page, "Run: Healthy, soft");
  await page.getByText("so it was not measured").waitFor();
  await eventually.ok(() => page.getByRole("radio").first().isDisabled());

  await page.emulateMedia({ reducedMotion: "reduce" });
  await makeRuns(page, LESSONS[2].trials);
  await slider.press("End");
  await press(page, "Run: Your settings");
  await measured(page, "Your settings");
  await eventually.match(() => page.getByRole("row", { name: "Your settings" }).innerText(), /(19\.\d|20\.0)\sµm/);
});

const STILL = { reducedMotion: "reduce" };
const ownRow = (page) => page.getByRole("row", { name: "Your settings" });
const bench = (page) =>
  page.locator("#learn cell-sort").evaluate((el) => el.ready.then(() => ({ ...el.scenario, speed: el.speed })));

/** A lesson with all its runs made. */
async function finished(t, id, options) {
  const page = await open(t, `#learn/${id}`, { ...STILL, ...options });
  await page.getByRole("radio").first().check();
  await makeRuns(page, LESSONS.find((lesson) => lesson.id === id).trials);
  return page;
}

async function runOwn(page) {
  await makeRuns(page, [{ label: "Your settings" }]);
  return ownRow(page).innerText();
}

test("going further in the lesson on stacking measures the heap", async (t) => {
  const page = await finished(t, "stacking");
  await type(page.locator("#learn").getByLabel("Repulsion Fr, as a number"), "100");
  assert.match(await runOwn(page), /\s0\.0\sµm/);
  await page.locator("#learn").getByText("Nuclei have merged").waitFor();
  await type(page.locator("#learn").getByLabel("Nucleus softness s, as a number"), "1");
  assert.match(await runOwn(page), /\s1\d\.\d\sµm/);
});

test("the student's own settings keep a lesson's cue, dish and scratch", async (t) => {
  const leaders = await finished(t, "leaders");
  await makeRuns(leaders, LESSONS.find(({ id }) => id === "leaders").trials.slice(0, 1));
  await leaders.locator("#learn input[type=range][name^=taxis]").last().press("End");
  await press(leaders, "Run: Your settings");
  await measured(leaders, "Your settings");
  const { mean_x: places } = await leaders.$eval("#learn cell-sort", (simulator) => simulator.summary());
  assert.ok(places[1] - places[0] > 100, `the leaders tear away: ${places}`);

  const wound = await finished(t, "wound");
  await wound.locator("#learn input[type=range][name^=division-cycle]").first().press("End");
  await press(wound, "Run: Your settings");
  await measured(wound, "Your settings");
  const { cells } = await wound.$eval("#learn cell-sort", (simulator) => simulator.summary());
  assert.ok(cells < 400, `with a long cycle the scratch is not made good: ${cells}`);
});

test("going further in the first lesson keeps the drag", async (t) => {
  const page = await finished(t, "pair");
  await page.$eval("#learn cell-sort", (element) => Object.assign(window, { el: element }) && null);
  const [x, y] = await placeOfCell(page, 1);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 60, y - 140, { steps: 3 });
  await page.mouse.up();
  const apart = await page.evaluate(() => el.summary().d_min);
  assert.ok(apart > 60);
  assert.ok((await runOwn(page)).includes(apart.toFixed(apart < 100 ? 1 : 0)));
});

test("the student's own settings stay with their result, over another run, another lesson and a reload", async (t) => {
  const page = await finished(t, "crystal");
  const repulsion = page.locator("#learn").getByLabel("Repulsion Fr, as a number");
  await type(repulsion, "35");
  const result = await runOwn(page);
  await press(page, "Run: Repulsion 100, 50 cells");
  await page.waitForFunction(() => document.querySelector("#learn cell-sort").scenario.repulsion === 100);
  assert.equal(await runOwn(page), result);
  for (const leave of [
    () => press(page, "Next: Hard or soft nucleus").then(() => page.goBack()),
    () => page.reload(),
  ]) {
    await leave();
    await page.getByRole("heading", { name: "Crystal or collapse" }).waitFor();
    await eventually.deepEqual(
      async () => [(await bench(page)).repulsion, await ownRow(page).innerText()],
      [35, result],
    );
  }
  await type(repulsion, "50");
  await eventually.doesNotMatch(() => ownRow(page).innerText(), /µm/);
});

test("progress, the place and a typed speed outlive a reload, until they are cleared", async (t) => {
  const page = await finished(t, "pair");
  await page.locator(".answer").waitFor();
  const answer = await page.locator(".answer").innerText();
  const step = (name) => page.getByRole("button", { name });
  await step("Why sorting jams").click();
  await page.getByRole("radio", { name: "Random jostling" }).check();
  await bench(page);
  await type(page.locator("#learn").getByLabel(/^Speed,.*as a number/), "7");

  await page.goto("about:blank");
  await page.goto(site.url);
  await page.getByRole("tab", { name: "Learn" }).click();
  await eventually.ok(() => page.getByRole("radio", { name: "Random jostling" }).isChecked());
  await page.waitForFunction(() => document.querySelector("#learn cell-sort").speed === 420);
  await step(/Two cells.*finished/).click();
  await eventually.equal(() => page.locator(".answer").innerText(), answer);
  await eventually.ok(() => page.getByRole("radio").first().isDisabled());

  await press(page, "Clear my progress");
  await eventually.equal(() => page.evaluate(() => localStorage.length), 0);
  await eventually.ok(() => page.locator(".answer").isHidden());
  await eventually.equal(() => step(/finished/).count(), 0);
  await press(page, "Undo");
  await eventually.equal(() => page.locator(".answer").innerText(), answer);
});

test("stored progress of version 1 opens, and broken or forbidden storage is as good as none", async (t) => {
  const stored = JSON.parse(readFileSync("tests/fixtures/progress-v1.json", "utf8"));
  const withStorage = (items) => ({
    ...STILL,
    prepare: (page) => page.addInitScript((all) => void Object.assign(localStorage, all), items),
  });
  const page = await open(t, "#learn", withStorage(stored));
  await eventually.match(() => page.locator(".answer").innerText(), /stopped 20\.0\sµm apart/);
  await eventually.equal(async () => (await bench(page)).adhesion[0][0], 2);

  const broken = ["{", "7", '{"results": 1, "locked": true}', '{"results": {"Adhesion 1": {}}}', '{"results": null}'];
  const forbid = () => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("denied") });
  const cases = broken.map((text) => withStorage({ "cellsort.1.lesson.pair": text, "cellsort.1.lesson": text }));
  for (const options of [...cases, { prepare: (page) => page.addInitScript(forbid) }]) {
    const page = await open(t, "#learn", { ...STILL, ...options });
    await page.getByRole("radio").first().check();
    await makeRuns(page, LESSONS[0].trials.slice(0, 1));
    await page.close();
  }
});

test("a clip from a lesson on a phone goes on while the cells are out of sight", async (t) => {
  const page = await open(t, "#learn/jam", { viewport: { width: 390, height: 500 } });
  await page.locator("#learn cell-sort").waitFor();
  await press(page, "Export");
  await press(page, "Record now");
  await eventually.ok(async () => (await page.locator("#learn cell-sort").boundingBox()).y > 500);
  await page.waitForFunction(() => document.querySelector("#learn cell-sort").summary().time > 3600);
});

test("a second tab of the browser follows the first, and wipes nothing", async (t) => {
  const page = await open(t, "#learn/pair", STILL);
  const second = await page.context().newPage();
  await second.goto(page.url());
  await bench(second);
  await page.getByRole("radio").first().check();
  await makeRuns(page, LESSONS[0].trials);
  await second.locator(".answer").waitFor();
  await second.locator("#learn input[name=adhesion-0-0]").fill("2");
  await page.reload();
  await page.locator(".answer").waitFor();
});
