// axe-core on every tab and dialog, with all of its rules for WCAG 2.2 AA and its best practices.

import { test } from "node:test";
import axe from "axe-core";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { makeRuns, press } from "./harness/steps.mjs";

const TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

/** Where to go, and what to do there so that the most is on show. */
const VIEWS = {
  Simulate: ["#preset=collapse", (page) => page.getByText("Not H-stable").first().waitFor()],
  "Simulate, with a spot": ["#preset=chemotaxis", (page) => page.locator(".spot").waitFor()],
  Share: ["", (page) => press(page, "Share").then(() => page.getByRole("dialog").waitFor())],
  Export: ["", (page) => press(page, "Export").then(() => page.getByRole("dialog").waitFor())],
  Learn: ["#learn/crystal", finishLesson],
  Paper: ["#paper", (page) => page.locator("#paper svg, #paper img").first().waitFor()],
  Fit: ["#fit", (page) => page.locator("#fit button").first().waitFor()],
  "the iframe's page, with a broken link": ["embed.html#v1=abc", (page) => page.locator("#problem").waitFor()],
};

async function finishLesson(page) {
  await page.getByRole("radio").first().check();
  await makeRuns(page, LESSONS[1].trials);
}

async function violations(page) {
  const { violations } = await page.evaluate(
    (runOnly) => window.axe.run({ runOnly, resultTypes: ["violations"] }),
    TAGS,
  );
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}

for (const [name, [url, prepare]] of Object.entries(VIEWS)) {
  test(`axe finds nothing on ${name}, light or dark, wide or narrow`, async (t) => {
    const page = await open(t, url, { reducedMotion: "reduce" });
    await page.$eval("cell-sort", (simulator) => simulator.ready);
    await prepare(page);
    await page.locator("details").evaluateAll((all) => all.map((details) => details.setAttribute("open", "")));
    await page.evaluate(axe.source);
    for (const viewport of [
      { width: 1366, height: 768 },
      { width: 320, height: 740 },
    ]) {
      await page.setViewportSize(viewport);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        await eventually.deepEqual(() => violations(page), [], `${colorScheme}, ${viewport.width} px`);
      }
      await eventually.ok(
        () => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        "it scrolls sideways",
      );
    }
  });
}
