// What Share gives, on a slide of the real reveal.js.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { audit } from "./harness/audit.mjs";
import { cells, PAUSED, slider } from "./harness/controls.mjs";
import { arranged, openSimulator, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { host, open } from "./harness/index.mjs";
import { ROOT } from "./harness/node.mjs";
import { press } from "./harness/steps.mjs";
import { fingerOn, pickedUp } from "./harness/touch.mjs";

/** Opens a deck at its first slide, and turns to the second, which holds `content`. */
async function deck(t, content, options) {
  const html = `<!doctype html><meta name="viewport" content="width=device-width"><title>Slides</title>
    <link rel="stylesheet" href="reveal.css"><style>.reveal { font-size: 40px }</style>
    <div class="reveal"><div class="slides">
      <section>First</section><section>${content}</section><section>Last</section>
    </div></div>
    <script src="reveal.js"></script><script>Reveal.initialize()</script>`;
  const root = join(ROOT, "node_modules/reveal.js/dist");
  const page = await open(t, await host(t, { "index.html": html }, { root }), { ...PAUSED, ...options });
  await page.waitForFunction(() => Reveal.isReady());
  await page.evaluate(async () => {
    const turned = new Promise((resolve) => Reveal.on("slidetransitionend", resolve));
    Reveal.next();
    window.el = document.querySelector("cell-sort");
    await Promise.all([turned, el?.ready]);
  });
  if (content.includes("<cell-sort")) await arranged(page);
  return page;
}

/** Whether all that is on the slide lies within the deck's own area. */
const fitsSlide = (page) =>
  page.evaluate(() => {
    const deck = document.querySelector(".slides").getBoundingClientRect();
    const boxes = [...Reveal.getCurrentSlide().querySelectorAll("h2, p, cell-sort, iframe")].map((part) =>
      part.getBoundingClientRect(),
    );
    return boxes.every(({ top, bottom }) => top >= deck.top - 1 && bottom <= deck.bottom + 1);
  });

test("in reveal.js", async (t) => {
  const teacher = await openSimulator(t, PAUSED);
  await press(teacher, "Crystal");
  await press(teacher, "Share");
  const [element, iframe] = await Promise.all(
    ["element", "iframe"].map((name) => teacher.locator(`#share-${name}`).inputValue()),
  );
  const slides = {
    alone: element,
    "between a heading and a line": `<h2>Crystal</h2>${element}<p>What will happen?</p>`,
    "with text in a wrapper": `<div><h2>Crystal</h2>${element}<p>Watch.</p><p>Explain.</p></div>`,
    "in a column": `<h2>Crystal</h2><div style="display: grid; grid-template-columns: 2fr 1fr">${element}<p>Watch.</p></div>`,
    stretched: `<h2>Crystal</h2>${element.replace("<cell-sort", '<cell-sort class="r-stretch"')}`,
  };

  for (const [name, content] of Object.entries(slides)) {
    await t.test(`the element, ${name}, fits its slide and is sharp at any scale`, async (t) => {
      const page = await deck(t, content);
      for (const [width, height] of [
        [1366, 768],
        [1920, 1080],
        [2560, 1440],
        [800, 600],
      ]) {
        await page.setViewportSize({ width, height });
        await page.waitForFunction(() => {
          const canvases = [...el.shadowRoot.querySelectorAll("canvas")];
          const scale = Math.min(innerWidth / 960, innerHeight / 700) * 0.96;
          const sharp = (canvas) => canvas.width >= canvas.getBoundingClientRect().width - 1;
          return Math.abs(Reveal.getScale() - Math.min(scale, 2)) < 0.01 && canvases.every(sharp);
        });
        await eventually.ok(() => fitsSlide(page), `${width} × ${height}`);
        await eventually.deepEqual(async () => (await page.evaluate(audit)).faults, []);
      }
    });
  }

  await t.test("the iframe fits its slide when it is stretched", async (t) => {
    const page = await deck(t, `<h2>Crystal</h2>${iframe.replace("<iframe", '<iframe class="r-stretch"')}`);
    await eventually.ok(() => fitsSlide(page));
    const frame = await (await page.$("iframe")).contentFrame();
    await frame.getByRole("application").waitFor();
    await eventually.deepEqual(async () => (await frame.evaluate(audit)).faults, []);
  });

  await t.test("a finger on a cell or a slider does not turn the slide, and a swipe does", async (t) => {
    const page = await deck(t, element, { hasTouch: true });
    const [finger, start] = [await fingerOn(page), await cells(page)];
    const shown = () => page.evaluate(() => Reveal.getIndices().h);
    await finger.drag(await placeOfCell(page, 0), [-150, 0], () => pickedUp(page));
    await eventually.notDeepEqual(() => cells(page), start);
    const { x, y, width, height } = await slider(page, "repulsion").boundingBox();
    await finger.drag([x + 0.66 * width, y + height / 2], [-0.6 * width, 0]);
    await eventually.ok(async () => (await page.evaluate(() => el.scenario.repulsion)) < 10);
    assert.equal(await shown(), 1);
    await finger.drag(await placeOfCell(page, 0), [-150, 0]);
    await eventually.equal(() => shown(), 2);
  });
});
