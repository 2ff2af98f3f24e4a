// The Learn tab, in a browser. lessons.test.mjs checks what the lessons say.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { type } from "./harness/controls.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open, site } from "./harness/index.mjs";
import { bench, finished, ownRuns, STILL, withStorage } from "./harness/lessons.mjs";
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
  await eventually.match(() => page.locator(".answer").innerText(), /As you predicted.*stopped 20\.0\sµm apart/s);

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
    const wrong = choices[(explained + 1) % choices.length];
    await page.getByRole("radio", { name: wrong }).check();
    await makeRuns(page, trials);
    await eventually(async () => {
      const answer = await page.locator(".answer").innerText();
      const told = ["Not what you predicted", "You predicted", wrong, "You found", choices[explained]];
      assert.deepEqual(answer.split(/\n+/).slice(1, 6), told);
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
  await page.locator(".lesson-storage").getByRole("button", { name: "Undo" }).click();
  await eventually.equal(() => page.locator(".answer").innerText(), answer);
});

test("stored progress of version 1 opens, and broken storage is as good as none", async (t) => {
  const stored = JSON.parse(readFileSync("tests/fixtures/progress-v1.json", "utf8"));
  const page = await open(t, "#learn", withStorage(stored));
  await eventually.match(() => page.locator(".answer").innerText(), /stopped 20\.0\sµm apart/);
  await eventually.equal(async () => (await bench(page)).adhesion[0][0], 2);
  assert.deepEqual(await ownRuns(page), [["Adhesion 2, from 20.0 µm apart", "20.0 µm"]]);

  const broken = [
    "{",
    "7",
    '{"results": 1, "locked": true}',
    '{"results": {"Adhesion 1": {}}}',
    '{"results": null}',
    '{"ownRuns": [{}]}',
  ];
  for (const text of broken) {
    const page = await open(t, "#learn", withStorage({ "cellsort.1.lesson.pair": text, "cellsort.1.lesson": text }));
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
