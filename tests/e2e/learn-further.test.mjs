// Each lesson's "Go further", followed word by word with the page's own buttons and sliders.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { NUCLEUS } from "../../www/learn/lessons/parts.js";
import { type, verdictOf } from "./harness/controls.mjs";
import { frames, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { boxOf, control, finished, inBench, ownRuns, replacedOf, run, sliderOf } from "./harness/lessons.mjs";
import { press } from "./harness/steps.mjs";

const runOwn = (page) => run(page, "Your settings");
const settingsRun = async (page) => (await ownRuns(page)).map(([words]) => words);

/** For each lesson: the words, what they teach, and the steps. If the words change, so must the steps. */
const FURTHER = {
  pair: {
    words: "Drag one cell more than 60 µm from the other, and run your settings. Does any adhesion bring it back?",
    teaches: "no adhesion brings back a cell that is out of reach",
    async follow(page) {
      const [x, y] = await placeOfCell(page, 1);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 60, y - 140, { steps: 3 });
      await page.mouse.up();
      const { d_min: apart } = await runOwn(page);
      assert.ok(apart > 60, `${apart}`);
      await sliderOf(page, "adhesion-0-0").press("End");
      assert.equal((await runOwn(page)).d_min, apart);
      const [, [words, measured]] = await ownRuns(page);
      assert.equal(words, `Adhesion 6, from ${measured} apart`);
    },
  },

  crystal: {
    words:
      "Move repulsion until the verdict flips, and on until the outlook is spaced. Run your settings at both points.",
    teaches: "cells that just pass the test are more squeezed than those whose outlook is spaced",
    async follow(page) {
      async function raiseUntil(isThere) {
        while (!isThere(await page.evaluate(() => el.stability())))
          await sliderOf(page, "repulsion").press("ArrowRight");
      }
      await raiseUntil(({ h_stable }) => h_stable);
      await eventually.match(() => verdictOf(page).innerText(), /^H-stable/);
      const passing = await runOwn(page);
      await raiseUntil(({ outlook }) => outlook.kind === "spaced");
      await eventually.match(() => verdictOf(page).innerText(), /Spaced/);
      const spaced = await runOwn(page);
      assert.ok(spaced.d_min > Math.max(NUCLEUS, passing.d_min), `${passing.d_min}, ${spaced.d_min}`);
      assert.match((await settingsRun(page)).join(), /^Repulsion 3[\d.]+, 200 cells,Repulsion 3[\d.]+, 200 cells$/);
    },
  },

  nucleus: {
    words: "Move s and watch the force chart. Which part of the curve moves, and which part never does?",
    teaches: "s moves the curve only where nuclei overlap",
    async follow(page) {
      const chart = inBench(page, "[data-plots=force] canvas");
      /** How far across the chart it has visibly changed since it was first read, as a share of its width. */
      const moved = () =>
        chart.evaluate((canvas) => {
          const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const shown = data.map((byte, k) => (byte * data[k | 3]) / 255);
          window.first ??= shown;
          const column = (index) => ((index >> 2) % width) / width;
          return shown.reduce(
            (most, byte, k) => (Math.abs(byte - first[k]) > 64 ? Math.max(most, column(k)) : most),
            0,
          );
        });
      await chart.scrollIntoViewIfNeeded();
      // Charts are drawn one to a frame.
      await frames(page, 10);
      await moved();
      await sliderOf(page, "s").press("End");
      await eventually.ok(moved);
      // Nuclei touch at just over a quarter of the width, and cells at 0.4.
      assert.ok((await moved()) < 0.3);
    },
  },

  patterns: {
    words:
      "Set the sliders so that light cells coat dark ones, and run your settings. Then make all three equal, and run " +
      "your settings again: what pattern is left?",
    teaches: "the coat changes colour with the adhesions, and equal ones leave a random mixture",
    async follow(page) {
      await sliderOf(page, "adhesion-0-0").fill("0.25");
      await sliderOf(page, "adhesion-1-1").fill("2.5");
      assert.ok((await runOwn(page)).rim_share[0] > 0.7);
      for (const pair of ["0-0", "1-1"]) await sliderOf(page, `adhesion-${pair}`).fill("1");
      const { heterotypic_fraction, rim_share } = await runOwn(page);
      for (const share of [heterotypic_fraction, rim_share[0]]) assert.ok(Math.abs(share - 0.5) < 0.06, `${share}`);
    },
  },

  jam: {
    words: "Is more noise always better? Raise it to 0.2, run your settings, and watch the edge of the tissue.",
    teaches: "too much noise boils the tissue away",
    async follow(page) {
      const sorted = await page.evaluate(() => el.summary());
      await sliderOf(page, "noise").fill("0.2");
      const boiled = await runOwn(page);
      assert.ok(boiled.d_max > 2 * sorted.d_max && boiled.contacts < sorted.contacts / 2, JSON.stringify(boiled));
    },
  },

  stacking: {
    words: "Can repulsion 100 part the soft heap? Can a smaller s? Set the sliders, and run your settings on the heap.",
    teaches: "a firmer nucleus parts the heap, and more repulsion does not",
    async follow(page) {
      await type(boxOf(page, "Repulsion Fr"), "100");
      assert.ok((await runOwn(page)).d_min < 0.1);
      await page.locator("#learn").getByText("Nuclei have merged").waitFor();
      await sliderOf(page, "s").fill("1");
      assert.ok((await runOwn(page)).d_min > NUCLEUS);
      assert.deepEqual(await settingsRun(page), ["Repulsion 100, s = 2, in a heap", "Repulsion 100, s = 1, in a heap"]);
    },
  },

  steinberg: {
    words:
      "Run “Side by side” again. Then lower the light–dark adhesion to 0.5, and run your settings. " +
      "Is there still an envelopment?",
    teaches: "aggregates that hardly stick to each other stay side by side",
    async follow(page) {
      await run(page, "Side by side");
      await sliderOf(page, "adhesion-0-1").fill("0.5");
      const { outline_share } = await runOwn(page);
      assert.ok(outline_share[1] < 0.7, `${outline_share}`);
      const words = "Side by side, with light–light 2.6, light–dark 0.5, dark–dark 1.1";
      assert.deepEqual(await settingsRun(page), [words]);

      // A student who presses the lesson's button instead is told.
      await press(page, "Run: Side by side");
      await eventually.match(() => replacedOf(page), new RegExp(`put the lesson's settings back.*${words}`));
    },
  },

  leaders: {
    words: "Can 3 eager leaders outdo 20? Run “3 leaders” again. Then raise their taxis to 4, and run your settings.",
    teaches: "leaders that pull too hard leave alone",
    async follow(page) {
      const many = await page.evaluate(() => el.summary());
      await run(page, "3 leaders");
      await sliderOf(page, "taxis-0-1").fill("4");
      const { mean_x: places } = await runOwn(page);
      assert.ok(places[0] < many.mean_x[0] && places[1] - places[0] > 100, `${places}`);
      assert.deepEqual(await settingsRun(page), ["3 leaders with taxis 4"]);
    },
  },

  wound: {
    words: "Can division do it alone, given time? Run “Division” again, and when it has ended, press Play.",
    teaches: "division alone covers the dish, but later",
    async follow(page) {
      assert.ok((await run(page, "Division")).coverage < 0.92);
      await control(page, "Play");
      await page.waitForFunction(() => el.summary().coverage > 0.92);
      assert.equal(await page.evaluate(() => el.scenario.types[0].motility), undefined);
    },
  },

  ball: {
    words:
      "How much repulsion does the large ball need? Run your settings at 70. Then raise repulsion until the verdict " +
      "flips, and run them again.",
    teaches: "a ball needs far more repulsion than a dish",
    async follow(page) {
      await type(boxOf(page, "Repulsion Fr"), "70");
      assert.ok((await runOwn(page)).overlapping > 0);
      while (!(await page.evaluate(() => el.stability().h_stable)))
        await sliderOf(page, "repulsion").press("ArrowRight");
      assert.equal((await runOwn(page)).overlapping, 0);
      const rows = /^Repulsion 70, 400 cells in a ball,Repulsion 12\d, 400 cells in a ball$/;
      assert.match((await settingsRun(page)).join(), rows);

      // The student's settings go with the cells of the run that replaces them.
      await run(page, "400 cells in a dish");
      assert.match(await replacedOf(page), /Repulsion 12\d, 400 cells in a dish/);
      await run(page, "20 cells in a ball");
      assert.equal(await replacedOf(page), "");
    },
  },
};

for (const { id, title } of LESSONS) {
  test(`going further in "${title}" shows that ${FURTHER[id]?.teaches}`, async (t) => {
    const page = await finished(t, id);
    assert.equal(await page.locator(".further").innerText(), `Go further. ${FURTHER[id].words}`);
    await FURTHER[id].follow(page);
  });
}
