// Types, counts and single cells, edited in the page without losing anything.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, dragSlider, openFile, PAUSED, settings, slider, type } from "./harness/controls.mjs";
import { arranged, frames, openHost, openSimulator, packed, placeOfCell, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { saved } from "./harness/steps.mjs";

async function withSetup(t, scenario, options) {
  const page = await openSimulator(t, { ...PAUSED, viewport: { width: 1366, height: 1200 }, ...options });
  if (scenario) await page.evaluate((one) => el.load(one), scenario);
  await page.getByText("Cells, types, start and seed").click();
  return page;
}

test("a type keeps its colour when another is removed: on the canvas, in keys, links, files and pictures", async (t) => {
  const [YELLOW, BLUE] = ["#f9dd8f", "#27509b"];
  const turnsBlue = (page) => eventually(() => assertBlue(page));
  async function assertBlue(page) {
    const fills = await page
      .locator(":is(.legend, .matrix, .type:visible) .swatch .body")
      .evaluateAll((all) => all.map((body) => body.getAttribute("fill")));
    assert.deepEqual([...new Set(fills)], [BLUE]);
    const painted = await page.evaluate(() => {
      const { data } = el.canvas.getContext("2d").getImageData(0, 0, el.canvas.width, el.canvas.height);
      return [...new Set(new Uint32Array(data.buffer))];
    });
    assert.deepEqual(
      [0xff9b5027, 0xff8fddf9].map((abgr) => painted.includes(abgr)),
      [true, false],
    );
  }
  const page = await withSetup(t, packed(40));
  await button(page, "Remove type 1").click();
  await turnsBlue(page);
  const file = await saved(page, "Save state");
  await button(page, "Export").click();
  const svg = String((await saved(page, "SVG")).bytes).toLowerCase();
  assert.ok(svg.includes(BLUE) && !svg.includes(YELLOW));

  await page.waitForFunction(() => history.state.scenario.types.length === 1);
  const other = await openSimulator(t, PAUSED);
  await other.evaluate((hash) => location.assign(hash), await page.evaluate(() => location.hash));
  await other.getByText("20 cells of 1 type").waitFor();
  await turnsBlue(other);
  await button(other, "Mixing").click();
  await openFile(other, file.name, file.bytes);
  await other.getByText("20 cells of 1 type").waitFor();
  await turnsBlue(other);
});

test("names that are alike show whole in the matrix, at any width", async (t) => {
  const names = ["E-cadherin high", "E-cadherin low", "E-cadherin lower still, after the knock-down"];
  const scenario = {
    ...packed(2),
    types: names.map((name) => ({ name, count: 5 })),
    adhesion: names.map(() => [1, 1, 1]),
  };
  const page = await withSetup(t, scenario);
  for (const width of [320, 525, 700, 1366]) {
    await page.setViewportSize({ width, height: 450 });
    await arranged(page);
    await eventually(async () => {
      const labels = await page
        .locator(".matrix label")
        .evaluateAll((all) =>
          all.map((label) =>
            [...label.querySelectorAll("span")].map((name) => name.scrollWidth <= name.clientWidth && name.textContent),
          ),
        );
      assert.deepEqual(
        labels,
        names.flatMap((first) => names.map((second) => [first, second])),
      );
    });
  }
});

test("the first drag of a slider after typing a name counts", async (t) => {
  const page = await withSetup(t);
  for (const [name, entry] of [
    ["pale", "0-0"],
    ["E-cadherin high", "1-1"],
    ["a", "0-1"],
  ]) {
    await page.getByLabel("Name of type 1").fill(name);
    await dragSlider(page, `adhesion-${entry}`, 0.42, 1.6);
    await eventually.deepEqual(
      async () => [(await settings(page)).types[0].name, await slider(page, `adhesion-${entry}`).inputValue()],
      [name, "6"],
    );
  }
});

test("the total can be made small and large again without losing a type or the disc's size", async (t) => {
  const types = [500, 290, 10].map((count, index) => ({ name: `type ${index}`, count }));
  const page = await withSetup(t, { types, adhesion: types.map(() => [1, 1, 1]) });
  const before = await settings(page);
  for (const total of ["1", "0", "7", "2", "800"]) await type(page.getByLabel("Cells in all"), total);
  await eventually.deepEqual(() => settings(page), before);

  await type(page.getByLabel("Cells of type 3"), "210");
  await type(page.getByLabel("Cells in all"), "100");
  await eventually.deepEqual(async () => (await settings(page)).types.map(({ count }) => count), [50, 29, 21]);
});

test("a cell dropped past the edge stays in the picture, and Fit keeps it there", async (t) => {
  const page = await withSetup(t, packed(200));
  for (let steps = 0; steps < 2; steps++) await button(page, "Zoom out").click();
  await page.mouse.move(...(await placeOfCell(page, 100)));
  await page.mouse.down();
  await page.mouse.move(1360, 5, { steps: 3 });
  await page.mouse.up();
  for (const then of [
    () => {},
    () => button(page, "Fit to view").click(),
    () => page.setViewportSize({ width: 800, height: 600 }),
  ]) {
    await then();
    await arranged(page);
    await eventually(async () => {
      const [[x, y], box] = [await placeOfCell(page, 100), await page.getByRole("application").boundingBox()];
      assert.ok(x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height);
    });
  }
  await eventually.ok(async () => (await cells(page)).x[100] > 300);
});

for (const state of ["paused", "playing"]) {
  test(`${state}, a click and then a double click zooms and moves no cell`, async (t) => {
    const page = await withSetup(t, TWO_CELLS);
    if (state === "playing") await button(page, "Play").click();
    const [[x, y], { span }] = [await placeOfCell(page, 0), await page.evaluate(() => el.view())];
    await page.mouse.click(x, y);
    await page.mouse.dblclick(x + 60, y + 90);
    await eventually.ok(async () => (await page.evaluate(() => el.view().span)) < span);

    // Two clicks still move the other cell. Any move of the first would have come before that.
    const [u, v] = await placeOfCell(page, 1);
    await page.mouse.click(u, v);
    await page.mouse.click(u, v + 80);
    await page.waitForFunction(() => el.state().start.y[1] < -5);
    const end = await cells(page);
    assert.deepEqual([end.x[0], end.y[0]], [-40, 0]);
  });
}

test("an opened state waits to be seen, and an opened scenario plays on", async (t) => {
  const page = await openSimulator(t);
  await openFile(page, "scenario.json", JSON.stringify(packed(40)));
  await page.waitForFunction(() => el.summary().cells === 40 && el.summary().time > 0);
  await openFile(page, "state.json", JSON.stringify(TWO_CELLS));
  await page.getByText("2 cells of 2 types").waitFor();
  await frames(page, 3);
  assert.deepEqual(await page.evaluate(() => [el.playing, el.summary().time]), [false, 0]);
});

test("the message on a bad attribute goes with a good one", async (t) => {
  const page = await openHost(t, '<cell-sort speed="-1"></cell-sort>', PAUSED);
  const problem = page.locator(".problem");
  await problem.waitFor();
  await page.evaluate(() => el.setAttribute("speed", "60"));
  await eventually.ok(() => problem.isHidden());
});
