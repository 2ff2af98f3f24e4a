// Back, the tab strip and a reload return the reader to where they were, in every tab.

import { test } from "node:test";
import { frames } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { PHONE } from "./harness/touch.mjs";

/** No job is ever run. The figures have their points all the same. */
function dropJobs() {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (message.name !== "study_run") post.call(this, message);
  };
}

const openAt = (t, address, options) =>
  open(t, address, { reducedMotion: "reduce", prepare: (page) => page.addInitScript(dropJobs), ...options });
const offset = (page) => page.evaluate(() => Math.round(scrollY));
/** As a script, since a click would first scroll to the strip. */
const choose = (page, tab) => page.$eval(`#tab-${tab}`, (button) => button.click());

/** The browser's own jump comes after the page has answered. */
async function returnsTo(page, wanted) {
  await eventually.equal(() => frames(page, 3).then(() => offset(page)), wanted);
}

test("from a point of a figure, the first Back, the strip and a reload return to that figure", async (t) => {
  const page = await openAt(t, "");
  await choose(page, "paper");
  await eventually.equal(() => page.locator("#paper figure[aria-busy=false]").count(), 10);
  const points = page.locator("#paper-equilibria").getByRole("listbox");
  await points.press("Home");
  const place = await offset(page);
  for (const comeBack of [() => page.goBack(), () => page.reload().then(() => choose(page, "paper"))]) {
    await page.locator("#paper-equilibria [role=listbox]:focus").waitFor();
    await page.keyboard.press("Enter");
    await page.locator("#simulate").waitFor();
    await comeBack();
    await returnsTo(page, place);
  }
  await page.reload();
  await returnsTo(page, place);
});

test("on a phone, every tab and lesson keeps its place over Back and a reload", async (t) => {
  const page = await openAt(t, "", PHONE);
  const places = { simulate: 150, learn: 250, fit: 350 };
  for (const [tab, place] of Object.entries(places)) {
    await choose(page, tab);
    if (tab === "fit") {
      await page.getByRole("button", { name: "Try an example" }).click();
      await page.locator(".fit-table img").waitFor();
    }
    await eventually(async () => {
      await page.evaluate((place) => scrollTo(0, place), place);
      await frames(page, 3);
      if ((await offset(page)) !== place) throw new Error(`${tab} is too short`);
    });
  }
  await page.reload();
  await returnsTo(page, places.fit);
  await page.goBack();
  await returnsTo(page, places.learn);
  await page.$eval("#learn .steps li:last-child button", (button) => button.click());
  await returnsTo(page, 0);
  for (const place of [places.learn, places.simulate]) {
    await page.goBack();
    await returnsTo(page, place);
  }
});
