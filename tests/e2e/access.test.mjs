// The simulator without a mouse, without sight, and without motion.

import assert from "node:assert/strict";
import { test } from "node:test";
import { cells } from "./harness/controls.mjs";
import { holdClock, openHost, openSimulator, placeOfCell, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

const TWO = `<cell-sort autoplay="false" scenario='${JSON.stringify(TWO_CELLS)}' controls="play"></cell-sort>`;

async function press(page, keys) {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

test("a cell is chosen and moved by keyboard, and each step is spoken", async (t) => {
  const page = await openHost(t, TWO);
  await press(page, "Tab ArrowRight ArrowRight");
  await page.locator("[aria-live=polite]", { hasText: "A dark cell at 40, 0 µm" }).waitFor();
  await press(page, "Enter ArrowLeft ArrowLeft ArrowLeft ArrowLeft ArrowUp Enter");
  await page.locator("[aria-live=polite]", { hasText: "Put down a dark cell at 0, 10 µm" }).waitFor();
  const { x, y } = await cells(page);
  assert.deepEqual([x[0], y[0], Math.round(x[1]) + 0, Math.round(y[1])], [-40, 0, 0, 10]);

  // It was let go within reach of the other, so once playing the two meet.
  await press(page, "Tab Space");
  await page.waitForFunction(() => (el.summary().d_min ?? Number.NaN) < 25 && el.state().start.x[1] < -5);
});

test("two clicks move a cell, without a drag", async (t) => {
  const page = await openHost(t, TWO);
  const [x, y] = await placeOfCell(page, 0);
  await page.mouse.click(x, y);
  await page.mouse.click(x, y + 100);
  await eventually(async () => {
    const [u, v] = await placeOfCell(page, 0);
    assert.ok(Math.hypot(u - x, v - y - 100) < 1.5);
  });
});

test("the description tells what the cells do, and is in no hurry", async (t) => {
  const page = await openHost(t, '<cell-sort autoplay="false"></cell-sort>');
  const description = page.locator("#description[aria-live=polite]");
  await eventually.match(() => description.textContent(), /800 cells.*as often as by chance/);
  await holdClock(page);
  const { changes, measures } = await page.evaluate(async () => {
    // The run begins after a long silence, and takes nine seconds.
    window.now += 60_000;
    const [start, seen, times] = [window.now, [], new Set()];
    el.addEventListener("measure", ({ detail }) => {
      times.add(detail.time);
      window.now = Math.max(window.now, start + (9000 * detail.time) / 28800);
    });
    new MutationObserver(() => seen.push(0)).observe(el.shadowRoot.getElementById("description"), { childList: true });
    await el.runTo(28800);
    return { changes: seen.length, measures: times.size };
  });
  assert.ok(changes <= 2 && measures > 10, `${changes} changes in ${measures} measures`);
  await eventually.match(() => description.textContent(), /^At 8 h 00 min.*have sorted.*No nuclei overlap/);

  for (const [preset, words] of [
    ["engulfment", /dark cells lie around the outside/],
    ["mixing", /interleaved/],
    ["collapse", /their nuclei overlap/],
  ]) {
    await page.evaluate((name) => el.load(cellsort.preset(name)).then(() => el.runTo(28800)), preset);
    await eventually.match(() => description.textContent(), words);
  }
});

test("with reduced motion it starts paused, and a preset does not set it off", async (t) => {
  const page = await openSimulator(t, { reducedMotion: "reduce" });
  await page.getByRole("button", { name: "Mixing" }).click();
  await page.getByRole("button", { name: "Mixing", pressed: true }).waitFor();
  assert.deepEqual(await page.evaluate(() => [el.playing, el.summary().time]), [false, 0]);
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction(() => el.summary().time > 0);
});

test("the tabs answer to the arrow keys", async (t) => {
  const page = await openSimulator(t);
  await press(page, "Tab ArrowLeft");
  await eventually.equal(() => page.getByRole("tab", { selected: true }).textContent(), "Fit");
  await press(page, "Home");
  await eventually.ok(() => page.getByRole("application").isVisible());
});
