// The simulator on a phone, by finger.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, openFile, PAUSED, slider } from "./harness/controls.mjs";
import { arranged, frames, openHost, openSimulator, packed, placeOfCell, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { site } from "./harness/index.mjs";
import { fingerOn, PHONE, pickedUp } from "./harness/touch.mjs";

const OPTIONS = { ...PHONE, ...PAUSED };
const COURSE = '<meta name="viewport" content="width=device-width"><h1>A course</h1>';
const REST = '<div style="height: 3000px"></div>';
const view = (page) => page.evaluate(() => el.view());

const PLACES = {
  "the site": (t) => openSimulator(t, OPTIONS),
  "a host's page": (t) => openHost(t, `${COURSE}<cell-sort></cell-sort>${REST}`, OPTIONS),
};

for (const [place, open] of Object.entries(PLACES)) {
  test(`on ${place}, 200 px of the cells are in view wherever a slider is moved`, async (t) => {
    const page = await open(t);
    const finger = await fingerOn(page);
    await arranged(page);
    for (const control of await page.locator("input[type=range]:visible").all()) {
      for (const block of ["end", "nearest", "start"]) {
        await control.evaluate((input, block) => input.scrollIntoView({ block }), block);
        await arranged(page);
        const { y, height } = await page.getByRole("application").boundingBox();
        const seen = Math.min(y + height, 664) - Math.max(y, 0);
        // A fitted view leaves 8% around the cells.
        assert.ok(seen / 1.08 >= 200, `${seen} px`);
      }
      // At time 0 the timeline has nowhere to go.
      if ((await control.getAttribute("aria-label")) === "Timeline") continue;
      const { x, y, width, height } = await control.boundingBox();
      await control.evaluate((input) => Object.assign(input, { value: input.min }) && null);
      const before = await control.inputValue();
      await finger.drag([x + 8, y + height / 2], [0.4 * width, 0]);
      await eventually.notEqual(() => control.inputValue(), before);
    }
  });

  test(`on ${place}, a swipe over the tissue scrolls, and leaves the cells and the view alone`, async (t) => {
    const page = await open(t);
    await page.evaluate((scenario) => el.load(scenario), packed(200));
    const finger = await fingerOn(page);
    await arranged(page);
    const before = [await cells(page), await view(page)];
    await finger.drag(await placeOfCell(page, 100), [120, 0]);
    await finger.drag(await placeOfCell(page, 100), [10, -100]);
    await page.waitForFunction(() => scrollY > 50);
    assert.deepEqual([await cells(page), await view(page)], before);

    // The view still follows the cells.
    await page.evaluate(() => el.adjust({ noise: 5 }) ?? el.runTo(3600));
    await eventually.ok(async () => (await view(page)).span > 1.5 * before[1].span);
  });
}

test("a swipe over the cells in an iframe scrolls the course page", async (t) => {
  const page = await openHost(
    t,
    `${COURSE}<iframe src="${site.url}embed.html" width="100%" height="560"></iframe>${REST}`,
    OPTIONS,
  );
  const { x, y, width, height } = await page.frameLocator("iframe").getByRole("application").boundingBox();
  await (await fingerOn(page)).drag([x + width / 2, y + height / 2], [0, -100]);
  await page.waitForFunction(() => scrollY > 50);
});

test("a cell is picked up by a press that lingers or by a tap, and two fingers zoom", async (t) => {
  const page = await PLACES["the site"](t);
  await page.evaluate((scenario) => el.load(scenario), TWO_CELLS);
  const finger = await fingerOn(page);
  const ways = [
    (from, by) => finger.drag(from, by, () => pickedUp(page)),
    (from, by) => finger.tap(from).then(() => finger.drag(from, by)),
    ([x, y], [right, down]) => finger.tap([x, y]).then(() => finger.tap([x + right, y + down])),
  ];
  for (const [index, move] of ways.entries()) {
    const [[x, y], down] = [await placeOfCell(page, 0), index % 2 ? 80 : -80];
    await move([x, y], [0, down]);
    await eventually(async () => {
      const [u, v] = await placeOfCell(page, 0);
      assert.ok(Math.hypot(u - x, v - y - down) < 1.5, `way ${index}`);
    });
    assert.equal(await page.evaluate(() => scrollY), 0);
  }
  const before = [await cells(page), (await view(page)).span];
  await finger.spread(await placeOfCell(page, 1));
  await eventually.ok(async () => (await view(page)).span < before[1] / 2);
  assert.deepEqual(await cells(page), before[0]);
});

test("a refusal shows where the user is looking", async (t) => {
  const page = await PLACES["the site"](t);
  const seen = (alert) =>
    alert.evaluate((note) => {
      const { left, top, bottom } = note.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) => note.contains(el.shadowRoot.elementFromPoint(left + 2, y)));
    });
  await button(page, "Open…").scrollIntoViewIfNeeded();
  await openFile(page, "notes.txt", "hello");
  await eventually.ok(() => seen(page.getByRole("alert").filter({ hasText: "notes.txt was not opened" })));

  const box = page.getByLabel("Noise D, as a number");
  await box.fill("-1");
  await box.evaluate((input) => input.scrollIntoView({ block: "end" }));
  await page.keyboard.press("Enter");
  await eventually.ok(() => seen(page.getByRole("alert").filter({ hasText: "Noise must be" })));
});

test("a swipe that begins on a slider scrolls and changes nothing, and a tap sets it", async (t) => {
  const page = await PLACES["the site"](t);
  const finger = await fingerOn(page);
  await page.evaluate(() => el.addEventListener("change", () => Object.assign(window, { changed: true })));
  for (const name of ["adhesion-0-1", "s", "noise"]) {
    const control = slider(page, name);
    await control.evaluate((input) => input.scrollIntoView({ block: "end" }));
    const [{ x, y, width, height }, value] = [await control.boundingBox(), await control.inputValue()];
    await finger.drag([x + 0.85 * width, y + height / 2], [4, -100], () => frames(page, 2));
    await eventually.ok(async () => (await control.boundingBox()).y < y - 50);
    assert.deepEqual([await control.inputValue(), await page.evaluate(() => window.changed)], [value, undefined]);
  }
  // Until the page has stopped gliding, a tap only stops it.
  while ((await page.evaluate(() => el.scenario.noise)) === 0) await slider(page, "noise").tap();
  await eventually.equal(() => page.evaluate(() => el.scenario.noise), 0.1);
});

test("the cells stay in view in any wrapper, and under a menu that the page declares", async (t) => {
  const menu =
    '<style>html { scroll-padding-top: 64px }</style><nav style="position: fixed; inset: 0; height: 64px; z-index: 1"></nav>';
  for (const style of [
    "display: flex",
    "display: grid",
    "overflow-x: hidden",
    "overflow: auto; height: 90vh; margin-top: 64px",
  ]) {
    const page = await openHost(
      t,
      `${COURSE}${menu}<div style="${style}"><cell-sort></cell-sort></div>${REST}`,
      OPTIONS,
    );
    for (const [width, height] of [
      [390, 664],
      [750, 390],
      [390, 664],
    ]) {
      await page.setViewportSize({ width, height });
      await arranged(page);
      await eventually(async () => {
        await page.evaluate(() => el.scrollIntoView({ block: "nearest" }));
        await slider(page, "noise").evaluate((input) => input.scrollIntoView({ block: "nearest" }));
        const box = await page.getByRole("application").boundingBox();
        assert.ok(Math.min(box.y + box.height, height) - Math.max(box.y, 64) >= 200, `${style}, ${width} px`);
      });
    }
    await page.close();
  }
});
