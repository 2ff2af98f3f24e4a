// Steps in the Learn tab.

import { LESSONS } from "../../../www/learn/lessons/index.js";
import { eventually } from "./eventually.mjs";
import { open } from "./index.mjs";
import { makeRuns, press } from "./steps.mjs";

/** Runs then go straight to their end. */
export const STILL = { reducedMotion: "reduce" };

export const lessonOf = (id) => LESSONS.find((lesson) => lesson.id === id);
export const statusOf = (page) => page.locator(".run-status").textContent();
export const inBench = (page, selector) => page.locator(`#learn cell-sort ${selector}`);
export const sliderOf = (page, name) => inBench(page, `input[type=range][name="${name}"]`);
export const boxOf = (page, label) => page.locator("#learn").getByLabel(`${label}, as a number`);
/** Presses a button of the lesson's simulator. */
export const control = (page, name) =>
  page.locator("#learn cell-sort").getByRole("button", { name, exact: true }).click();

/** Options for `open` that fill the browser's storage first. */
export const withStorage = (items) => ({
  ...STILL,
  prepare: (page) => page.addInitScript((all) => void Object.assign(localStorage, all), items),
});

/** Waits for the lesson's simulator, which is `el` in the page from then on, and gives its settings and speed. */
export const bench = (page) =>
  page.locator("#learn cell-sort").evaluate(async (element) => {
    window.el = element;
    await el.ready;
    return { ...el.scenario, speed: el.speed };
  });

/** A lesson with its first choice predicted. */
export async function begun(t, id, options) {
  const page = await open(t, `#learn/${id}`, options);
  await page.getByRole("radio").first().check();
  await bench(page);
  return page;
}

/** A lesson with all its runs made. */
export async function finished(t, id, options) {
  const page = await begun(t, id, { ...STILL, ...options });
  await makeRuns(page, lessonOf(id).trials);
  return page;
}

/** Waits until the latest run has this label and is measured, and gives the measures of its cells. */
export async function ended(page, label) {
  await eventually.match(() => statusOf(page), new RegExp(`^${label}\\. `));
  return page.evaluate(() => el.summary());
}

/** Makes a run, also one that has been made before. */
export async function run(page, label) {
  await press(page, `Run: ${label}`);
  return ended(page, label);
}

const plain = (text) => text.replaceAll("\u2060", "").replace(/\s+/g, " ");

/** What the page says of the student's settings, once a run of the lesson has replaced them. */
export const replacedOf = async (page) => plain(await page.locator(".replaced").textContent());

/** The texts of the cells in rows of a table. */
export async function textsOf(rows) {
  const texts = await rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  return texts.map((row) => row.map(plain));
}

/** For each run of the student's own, its settings in words and its measures. */
export const ownRuns = (page) => textsOf(page.locator(".own-run"));
