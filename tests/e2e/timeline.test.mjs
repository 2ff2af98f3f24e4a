// The controls of an experiment: the timeline and its events, the pin, the starts and the brush.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, PAUSED, settings, slider, type } from "./harness/controls.mjs";
import { frames, openHost, openSimulator, packed, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { stoppedAt } from "./harness/steps.mjs";

const HOUR = 3600;
const recorded = (page) => page.evaluate(() => el.recording().events ?? []);
const summary = (page) => page.evaluate(() => el.summary());
const unfold = (page) => page.getByText("Cells, types, start and seed").click();

async function fusionAt(t, hours) {
  const page = await openSimulator(t, PAUSED);
  await button(page, "More").click();
  await button(page, "Fusion").click();
  await page.evaluate((seconds) => el.runTo(seconds), hours * HOUR);
  return page;
}

async function change(page, values, hours) {
  await page.evaluate((values) => el.adjust(values), values);
  await page.evaluate((seconds) => el.runTo(seconds), hours * HOUR);
}

test("the timeline goes back and forth, and a change made on the way branches the run", async (t) => {
  const page = await fusionAt(t, 2);
  await change(page, { repulsion: 80 }, 4);
  const end = await cells(page);
  const timeline = page.getByRole("slider", { name: "Timeline" });
  const repulsion = () => slider(page, "repulsion").getAttribute("aria-valuetext");
  await eventually.equal(() => page.locator(".marks i").evaluate((mark) => mark.style.left), "50%");

  await timeline.fill("100");
  await stoppedAt(page, HOUR);
  await eventually.equal(() => repulsion(), "100");
  assert.equal(await page.evaluate(() => el.series().at(-1).time), HOUR);
  await timeline.press("End");
  assert.deepEqual((await stoppedAt(page, 4 * HOUR)).cells, end);
  await eventually.equal(() => repulsion(), "80");

  await page.evaluate((seconds) => el.rewind(seconds), HOUR);
  await change(page, { noise: 0.01 }, 4);
  assert.deepEqual(await recorded(page), [{ at: HOUR, set: { noise: 0.01 } }]);
  assert.notDeepEqual(await cells(page), end);
});

test("after a jump back or a moved event, a run goes all the way to a time that it has been at", async (t) => {
  // So long that a leg of the way outlasts a frame.
  const page = await fusionAt(t, 50);
  await page.evaluate((seconds) => el.rewind(seconds), HOUR);
  await change(page, { repulsion: 80 }, 50);
  assert.equal((await summary(page)).time, 50 * HOUR);
  await button(page, "1 event").click();
  await type(page.getByRole("spinbutton", { name: /^Time in h/ }), "2");
  await page.waitForFunction(() => el.scenario.events);
  await stoppedAt(page, 50 * HOUR);
});

test("an event can be planned for later, outlives a reset, and leaves no trace when it is removed", async (t) => {
  const page = await fusionAt(t, 3);
  const untouched = await cells(page);
  await page.evaluate((seconds) => el.rewind(seconds), HOUR);
  await change(page, { repulsion: 80 }, 3);
  await button(page, "1 event").click();
  const box = page.getByRole("spinbutton", { name: "Time in h of: repulsion 100 → 80" });

  await type(box, "-1");
  await page.getByText("The time must be from 0 to 277777 h.").waitFor();
  await type(box, "5");
  await page.waitForFunction(() => el.scenario.events);
  assert.deepEqual((await stoppedAt(page, 3 * HOUR)).cells, untouched);
  await button(page, "Reset").click();
  await eventually.deepEqual(() => recorded(page), [{ at: 5 * HOUR, set: { repulsion: 80 } }]);
  // The track reaches past a planned event, and running there is no restart.
  const timeline = page.getByRole("slider", { name: "Timeline" });
  await eventually.match(() => timeline.getAttribute("aria-valuetext"), /^0 .* of 5 h 4\d min$/);
  await timeline.press("End");
  await page.waitForFunction(() => el.summary().time > 5.7 * 3600);
  await eventually.equal(() => page.evaluate(() => el.state().repulsion), 80);

  await button(page, "Remove: repulsion 100 → 80").click();
  await page.waitForFunction(() => !el.scenario.events && el.summary().time > 5.7 * 3600);
  await page.evaluate((seconds) => el.rewind(seconds), 3 * HOUR);
  assert.deepEqual(await cells(page), untouched);
});

test("a pinned run keeps its curves, and its picture follows the live one's time", async (t) => {
  const page = await fusionAt(t, 4);
  const pixels = (selector) => page.locator(selector).evaluate((canvas) => canvas.toDataURL());
  const areAlike = async (hours) => {
    await stoppedAt(page, hours * HOUR);
    await frames(page, 2);
    await page.getByText("Pinned", { exact: true }).waitFor();
    return (await pixels(".twin canvas")) === (await pixels(".picture canvas"));
  };
  const pin = page.getByRole("button", { name: /^Pin this run/ });
  await pin.click();
  await eventually.ok(() => areAlike(4));
  await page.evaluate((seconds) => el.rewind(seconds), HOUR);
  await eventually.ok(() => areAlike(1));
  await page.evaluate((seconds) => el.runTo(seconds), 5 * HOUR);
  await eventually.ok(() => areAlike(5), "it runs on past the time at which it was pinned");
  await change(page, { noise: 0 }, 6);
  assert.ok(!(await areAlike(6)));

  await button(page, "Reset").click();
  await eventually.ok(() => areAlike(0));
  // The charts take a frame each.
  await frames(page, 8);
  const withCurves = await pixels("[data-plots=size] canvas");
  await page.getByLabel("Side by side").uncheck();
  await eventually.ok(() => page.locator(".twin").isHidden());
  await pin.click();
  await eventually.notEqual(() => pixels("[data-plots=size] canvas"), withCurves);
});

for (const count of [200, 2200]) {
  test(`a pinned run of ${count} cells is not computed again, and outlives the live one`, async (t) => {
    const page = await openSimulator(t, PAUSED);
    const scenario = { ...packed(count), noise: 0.03 };
    await page.evaluate((one) => el.load(one).then(() => el.adjust({ repulsion: 90 })), scenario);
    await page.evaluate((seconds) => el.runTo(seconds), (1e4 * HOUR) / count);
    // It is shown a second later only if its engine is already there.
    await page.getByRole("button", { name: /^Pin this run/ }).click();
    const framesUntilLevel = await page.evaluate(async () => {
      await el.runTo(el.summary().time + 1);
      const label = el.shadowRoot.querySelector(".twin-label");
      let frames = 0;
      for (; frames < 2 || label.textContent.includes(","); frames++) await new Promise(requestAnimationFrame);
      return frames;
    });
    assert.ok(framesUntilLevel < 30, `${framesUntilLevel}`);
    await button(page, "Three layers").click();
    await page.getByRole("list", { name: "Cell types of the pinned run" }).getByText("dark").waitFor();
    await page.evaluate(() => el.runTo(600));
    await page.getByText("Pinned", { exact: true }).waitFor();
  });
}

test("a start and what is painted on it outlive a reset and another count", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await unfold(page);
  await page.locator("[name=start]").selectOption("shell");
  await page.locator("[name=core]").selectOption("dark");
  await type(page.locator("[name=cells]"), "300");
  await eventually.deepEqual(async () => (await summary(page)).outline_share, [1, 0]);
  await page.locator("[name=start]").selectOption("aggregates");
  await type(page.locator("[name=count-1]"), "50");
  await eventually.equal(async () => (await settings(page)).start.shape, "aggregates");

  // A dark aggregate on the left too, by pointer, and a hole in the middle, by keyboard.
  const { x } = await cells(page);
  const [left, top] = await placeOfCell(page, x.indexOf(Math.min(...x)));
  await page.locator("[name=brush]").selectOption("Add dark");
  await page.locator("[name=brush-size]").selectOption("Medium");
  await page.mouse.click(left - 40, top);
  await page.locator("[name=brush]").selectOption("Erase");
  await page.mouse.move(0, 0);
  await page.locator(".picture canvas").focus();
  for (const key of ["ArrowLeft", "Enter", "Escape"]) await page.keyboard.press(key);
  await eventually.equal(() => page.locator("[name=brush]").inputValue(), "");
  const [painted, { counts, clusters }] = [await cells(page), await summary(page)];
  assert.ok(counts[0] < 140 && counts[1] > 60, `${counts}`);
  assert.deepEqual(clusters, [1, 2]);
  await eventually.equal(() => page.locator("[name=count-1]").inputValue(), String(counts[1]));

  await button(page, "Reset").click();
  await eventually.deepEqual(() => cells(page), painted);
  for (const total of [800, 120]) {
    await type(page.locator("[name=cells]"), String(total));
    await eventually(async () => {
      const scaled = await summary(page);
      assert.deepEqual([scaled.cells, scaled.clusters[1]], [total, 2]);
      // The thin rim of the hole may lose a cell or two.
      assert.ok(scaled.largest_cluster[0] > 0.95 * scaled.counts[0]);
      assert.ok(scaled.heterotypic_fraction < 0.15 && scaled.d_min > 20, JSON.stringify(scaled));
    });
  }
});

test("with every cell removed, each control still works", async (t) => {
  const page = await openSimulator(t);
  const everywhere = { shape: "disc", radius: 1e6 };
  await page.evaluate((remove) => el.load({ events: [{ at: 60, remove }] }), everywhere);
  await page.getByText("no cells", { exact: true }).waitFor();
  await slider(page, "noise").fill("0.1");
  await page.locator(".picture canvas").focus();
  for (const key of ["ArrowLeft", "Enter", "+", "0"]) await page.keyboard.press(key);
  await page.getByRole("button", { name: /^Pin this run/ }).click();
  await page.evaluate(() => el.load(el.state()));
  await page.evaluate(() => el.runTo(600));
  await unfold(page);
  await page.locator("[name=brush]").selectOption("Add light");
  await page.locator(".picture canvas").click();
  await eventually.deepEqual(async () => (await summary(page)).counts, [7, 0]);
  await type(page.locator("[name=cells]"), "50");
  await eventually.deepEqual(async () => (await summary(page)).counts, [25, 25]);
});

test("new controls and plots show only where they are asked for", async (t) => {
  const released = "presets verdict adhesion s repulsion noise play step reset shuffle speed zoom setup files";
  const page = await openHost(t, `<cell-sort preset="knock-down" controls="${released}"></cell-sort>`);
  await unfold(page);
  for (const part of [".timeline", "[name=brush]", ".more-plots", "[data-plots=outline]"]) {
    assert.ok(await page.locator(part).isHidden(), part);
  }
  await page.evaluate(() => el.setAttribute("plots", "all clusters"));
  await page.evaluate(() => el.setAttribute("controls", "timeline measures"));
  await page.getByLabel("Outline", { exact: true }).check();
  await page.locator("[data-plots=outline] .reading", { hasText: /^\d%\d+%$/ }).waitFor();
  await eventually.equal(() => page.locator(".measures figure:visible").count(), 6);
  assert.ok(await page.getByRole("button", { name: /^Pin/ }).isHidden());
});
