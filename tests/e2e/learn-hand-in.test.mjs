// The file that a student hands in, and their work where the browser will not store it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { eventually } from "./harness/eventually.mjs";
import { open, site } from "./harness/index.mjs";
import { finished, lessonOf, ownRuns, run, STILL, sliderOf, textsOf, withStorage } from "./harness/lessons.mjs";
import { press, saved, stoppedAt } from "./harness/steps.mjs";

const fixture = (name) => JSON.parse(readFileSync(`tests/fixtures/${name}`, "utf8"));
const section = (report, id) => report.locator("section", { hasText: lessonOf(id).title });
const rowsOf = (report, id) => textsOf(section(report, id).locator("tbody tr"));

/** Saves the file, and gives it with a page that shows it. */
async function handIn(page, name = "") {
  // As many students do, which must not close it again.
  await page.getByRole("button", { name: "Hand in my work" }).dblclick({ delay: 50 });
  await page.getByLabel("Your name").fill(name);
  const file = await saved(page, "Save the file");
  await press(page, "Close");
  const report = await page.context().newPage();
  await report.setContent(file.bytes.toString());
  return { ...file, report };
}

test("the file has each prediction and result, with links that replay the runs and survive printing", async (t) => {
  const page = await finished(t, "jam");
  await sliderOf(page, "noise").fill("0.03");
  const own = await run(page, "Your settings");
  const [shown, [ownRow]] = [await textsOf(page.locator("#learn tbody tr")), await ownRuns(page)];
  await page.getByRole("button", { name: "Two cells" }).click();
  await page.getByRole("radio", { name: "Further apart" }).check();
  await run(page, "Adhesion 3");

  const name = `<script>alert(1)</script> "Zoë" & <b>`;
  const { report, name: fileName } = await handIn(page, name);
  assert.match(fileName, /^cellsort-lessons-.*Zoë.*\.html$/);
  assert.equal(await report.locator(".name").innerText(), name);
  assert.equal(await report.locator("script, b, [src], link:not([href^='data:'])").count(), 0);
  assert.match(await report.locator("header").innerText(), /1 of 10 lessons finished/);

  const told = /Not what you predicted.*Predicted\sWaiting five.*Found\sRandom jostling.*With noise it was/s;
  assert.match(await section(report, "jam").innerText(), told);
  const linked = (row) => [...row, "Replay"];
  assert.deepEqual(await rowsOf(report, "jam"), [...shown.slice(0, 3).map(linked), ["Own settings"], linked(ownRow)]);
  assert.equal(ownRow[0], "Noise 0.03, 100 h");
  assert.match(await section(report, "pair").innerText(), /Not finished.*Further apart.*not run.*Replay.*not run/s);
  assert.equal(await report.getByText("Not done").count(), LESSONS.length - 2);

  const links = await report.locator("a").evaluateAll((all) => all.map(({ href }) => href));
  assert.ok(links.length === 5 && links.every((link) => link.startsWith(`${site.url}#`)), `${links}`);
  const pdf = (await report.pdf({ format: "A4" })).toString("latin1");
  for (const link of links) assert.ok(pdf.includes(`/URI (${link})`), link);
  await report.setViewportSize({ width: 320, height: 640 });
  assert.equal(await report.evaluate(() => document.documentElement.scrollWidth), 320);

  const teacher = await open(t, links.at(-1), STILL);
  await stoppedAt(teacher, own.time);
  assert.equal(await teacher.$eval("cell-sort", (el) => el.summary().energy), own.energy);
  const plots = () => teacher.locator("[data-plots]:visible").evaluateAll((all) => all.map((it) => it.dataset.plots));
  await eventually.deepEqual(async () => (await plots()).sort(), ["contacts", "energy"]);
});

test("progress that earlier releases stored is handed in whole", async (t) => {
  const stored = { ...fixture("progress-v1.json"), ...fixture("release-0.2/page/storage.json") };
  const page = await open(t, "#learn", withStorage(stored));
  const { report, name } = await handIn(page);
  assert.equal(name, "cellsort-lessons.html");
  assert.deepEqual((await rowsOf(report, "pair")).at(-1), ["Adhesion 2, from 20.0 µm apart", "20.0 µm", "Replay"]);
  assert.match(await section(report, "crystal").innerText(), /As you predicted/);
  assert.match(await section(report, "jam").innerText(), /Not finished.*Predicted\sRandom jostling/s);
  assert.equal(await report.locator("a").count(), 8);
  const teacher = await open(t, await section(report, "pair").locator("a").last().getAttribute("href"), STILL);
  assert.deepEqual((await stoppedAt(teacher, 8 * 3600)).scenario.adhesion, [[2]]);
});

const REFUSALS = {
  blocked: () => {
    for (const area of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, area, { get: () => JSON.parse("denied") });
    }
  },
  full: () => {
    localStorage["cellsort.1.lesson"] = '"pair"';
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage[size] = "x".repeat(size);
      } catch {}
    }
  },
};

for (const [how, refuse] of Object.entries(REFUSALS)) {
  test(`where storage is ${how} the page says so, and the work lasts as long as the page and is handed in`, async (t) => {
    const page = await finished(t, "pair", { prepare: (page) => page.addInitScript(refuse) });
    const storage = () => page.locator("#learn").innerText();
    await eventually.match(storage, /full or blocked.*Hand in your work.*not being kept/s);
    await page.evaluate(() => dispatchEvent(new StorageEvent("storage")));
    await press(page, "Next: Crystal or collapse");
    await press(page, "Clear my progress");
    await eventually.equal(() => page.getByRole("button", { name: /finished/ }).count(), 0);
    await page.locator(".lesson-storage").getByRole("button", { name: "Undo" }).click();
    await eventually.match(storage, /full or blocked/);
    assert.equal((await rowsOf((await handIn(page)).report, "pair"))[2][1], "20.0 µm");
    if (how === "blocked") return;

    // With room again, the next change stores all that was refused.
    await page.evaluate(() => localStorage.removeItem(2 ** 22));
    await page.getByRole("radio").first().check();
    await eventually.match(storage, /kept in this browser/);
    assert.doesNotMatch(await storage(), /full or blocked/);
    assert.match(await page.evaluate(() => localStorage["cellsort.1.lesson.pair"]), /Start squeezed/);
  });
}
