// The simulator on a phone, by finger.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, openFile, PAUSED } from "./harness/controls.mjs";
import { frames, openHost, openSimulator, packed, placeOfCell, TWO_CELLS } from "./harness/element.mjs";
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
    for (const slider of await page.locator("input[type=range]").all()) {
      for (const block of ["end", "nearest", "start"]) {
        await slider.evaluate((input, block) => input.scrollIntoView({ block }), block);
        await frames(page, 2);
        const { y, height } = await page.getByRole("application").boundingBox();
        const seen = Math.min(y + height, 664) - Math.max(y, 0);
        // A fitted view leaves 8% around the cells.
        assert.ok(seen / 1.08 >= 200, `${seen} px`);
      }
      const { x, y, width, height } = await slider.boundingBox();
      await slider.evaluate((input) => Object.assign(input, { value: input.min }) && null);
      const before = await slider.inputValue();
      await finger.drag([x + 8, y + height / 2], [0.4 * width, 0]);
      assert.notEqual(await slider.inputValue(), before);
    }
  });

  test(`on ${place}, a swipe over the tissue scrolls, and leaves the cells and the view alone`, async (t) => {
    const page = await open(t);
    await page.evaluate((scenario) => el.load(scenario), packed(200));
    const finger = await fingerOn(page);
    const before = [await cells(page), await view(page)];
    await finger.drag(await placeOfCell(page, 100), [120, 0]);
    await finger.drag(await placeOfCell(page, 100), [10, -100]);
    await page.waitForFunction(() => scrollY > 50);
    assert.deepEqual([await cells(page), await view(page)], before);

    // The view still follows the cells.
    await page.evaluate(() => el.adjust({ noise: 5 }) ?? el.runTo(3600));
    assert.ok((await view(page)).span > 1.5 * before[1].span);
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
    const [u, v] = await placeOfCell(page, 0);
    assert.ok(Math.hypot(u - x, v - y - down) < 1.5, `way ${index}`);
    assert.equal(await page.evaluate(() => scrollY), 0);
  }
  const before = [await cells(page), (await view(page)).span];
  await finger.spread(await placeOfCell(page, 1));
  assert.ok((await view(page)).span < before[1] / 2);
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
  assert.ok(await seen(page.getByRole("alert").filter({ hasText: "notes.txt was not opened" })));

  const box = page.getByLabel("Noise D, as a number");
  await box.fill("-1");
  await box.evaluate((input) => input.scrollIntoView({ block: "end" }));
  await page.keyboard.press("Enter");
  assert.ok(await seen(page.getByRole("alert").filter({ hasText: "Noise must be" })));
});
