// What is on screen can be compared and handed on: the plots, the view, the pinned run and the speed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { button, experimentOf, openFile, PAUSED, plotsOf, type, unfold } from "./harness/controls.mjs";
import { arranged, openHost, openSimulator, packed, whenReady } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { press, saved } from "./harness/steps.mjs";
import { PHONE } from "./harness/touch.mjs";

const PRESETS = JSON.parse(readFileSync("src/scenario/presets.json", "utf8"));
const pin = (page) => page.getByRole("button", { name: /^Pin this run/ }).click();
const viewOf = (page) => page.evaluate(() => [...el.view().centre, el.view().span]);
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Where a rectangle of the plane is on the screen. */
const boxOf = (page, centre, size) =>
  page.evaluate(
    ([[x, y], [width, height]]) => {
      const [{ centre, span }, box] = [el.view(), el.canvas.getBoundingClientRect()];
      const scale = Math.min(box.width, box.height) / span;
      const left = box.left + box.width / 2 + scale * (x - width / 2 - centre[0]);
      const top = box.top + box.height / 2 - scale * (y + height / 2 - centre[1]);
      return { x: left, y: top, width: scale * width, height: scale * height };
    },
    [centre, size],
  );

/** A wide pinned run beside a small live one. */
async function sideBySide(t, options) {
  const page = await openSimulator(t, { ...PAUSED, ...options });
  await page.evaluate((one) => el.load(one), { ...packed(200), start: { shape: "lattice", spacing: 58 } });
  await pin(page);
  await page.evaluate((one) => el.load(one).then(() => el.runTo(600)), packed(20));
  await page.getByText("Pinned", { exact: true }).waitFor();
  return page;
}

test("each preset opens with its own plots, each of which has a reading, and a restart keeps them", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await button(page, "More").click();
  for (const { title, plots } of PRESETS) {
    await button(page, title).click();
    await eventually.deepEqual(async () => (await plotsOf(page)).split(" ").sort(), plots.toSorted(), title);
  }
  await button(page, "Wound").click();
  await type(page.getByLabel("Repulsion Fr, as a number"), "90");
  await button(page, "Shuffle").click();
  await eventually.equal(() => plotsOf(page), "counts coverage");
  await eventually.match(() => page.locator("[data-plots=coverage] .reading").textContent(), /^\d\d%$/);
});

test("the plots read the pinned run at the live one's time, even while its cells are hidden", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const readings = (kind) => page.locator(`[data-plots=energy] .${kind}`).textContent();
  await page.evaluate((one) => el.load(one).then(() => el.runTo(900)), packed(60));
  const atFirst = await readings("reading");
  await page.evaluate(() => el.runTo(9000));
  await pin(page);
  await page.getByLabel("Side by side").uncheck();
  await page.evaluate(() => el.rewind(0).then(() => el.adjust({ repulsion: 300 }) ?? el.runTo(900)));
  await eventually.equal(() => readings("pinned-reading"), atFirst);
  assert.notEqual(await readings("reading"), atFirst);
  await pin(page);
  await page.locator(".loss", { hasText: "The pinned run was dropped." }).getByRole("button", { name: "Undo" }).click();
  await eventually.equal(() => readings("pinned-reading"), atFirst);
});

test("on a phone the view holds both runs, no label lies over them, and either can be the live one", async (t) => {
  const page = await sideBySide(t, PHONE);
  const small = await experimentOf(page);
  for (const label of await page.locator(".compare > *").all()) {
    assert.ok(!overlap(await label.boundingBox(), await page.locator(".pictures").boundingBox()));
  }
  await arranged(page);
  // The pinned cells are about 860 µm across, and both halves have one view.
  const [tissue, half] = [await boxOf(page, [0, 0], [860, 860]), await page.locator(".picture").boundingBox()];
  assert.ok(tissue.x > half.x && tissue.y > half.y && tissue.x + tissue.width < half.x + half.width);
  assert.ok(!overlap(tissue, await page.getByRole("list", { name: "Cell types", exact: true }).boundingBox()));
  await button(page, "Make live").tap();
  assert.equal((await experimentOf(page)).state.start.x.length, 200);
  await page.evaluate(() => el.undo());
  assert.deepEqual(await experimentOf(page), small);
});

test("a picture of a side-by-side view has both halves, and replays the live run", async (t) => {
  const page = await sideBySide(t);
  const before = await experimentOf(page);
  await press(page, "Export");
  const [png, svg] = [await saved(page, "PNG"), await saved(page, "SVG")];
  await press(page, "Close");
  assert.match(String(svg.bytes), /<title>20 cells at t = 10 min.*<title>200 cells at Pinned, t = 10 min/s);
  for (const [{ bytes, name }, type] of [
    [png, "image/png"],
    [svg, "image/svg+xml"],
  ]) {
    const inks = await page.evaluate(
      async (src) => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        const context = new OffscreenCanvas(400, 200).getContext("2d");
        context.drawImage(image, 0, 0, 400, 200);
        const isInk = (red, index) => index % 4 === 0 && red < 200;
        return [5, 205].map((left) => context.getImageData(left, 0, 190, 160).data.filter(isInk).length);
      },
      `data:${type};base64,${bytes.toString("base64")}`,
    );
    assert.ok(inks[0] > 10 && inks[1] > 4 * inks[0], `${name}: ${inks}`);
    await button(page, "Crystal").click();
    await openFile(page, name, bytes);
    await eventually.deepEqual(() => experimentOf(page), before);
  }
});

test("a link, an iframe and an element carry the plots and the view, and Reset keeps both", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await button(page, "More").click();
  await button(page, "Wound").click();
  await unfold(page);
  await page.getByLabel("Clusters", { exact: true }).check();
  for (const key of ["+", "Shift+ArrowLeft"]) await page.locator(".picture canvas").press(key);
  const view = await viewOf(page);
  await press(page, "Share");
  const [link, iframe, element] = await Promise.all(
    ["link", "iframe", "element"].map((form) => page.locator(`#share-${form}`).inputValue()),
  );
  const readers = [
    await whenReady(await open(t, link, PAUSED)),
    await whenReady(await open(t, iframe.match(/src="(.*?)"/)[1].replaceAll("&amp;", "&"), PAUSED)),
    await openHost(t, element.split("\n")[1], PAUSED),
  ];
  for (const reader of readers) {
    for (const act of [() => {}, () => reader.evaluate(() => el.runTo(60).then(() => el.reset()))]) {
      await act();
      await eventually.equal(() => plotsOf(reader), "counts clusters coverage");
      await eventually.ok(async () => (await viewOf(reader)).every((length, k) => Math.abs(length - view[k]) < 0.5));
    }
  }
  await button(readers[0], "Sorting").click();
  await eventually.equal(() => plotsOf(readers[0]), "contacts spacing diameter energy");
  await readers[2].evaluate(() => el.setAttribute("view", "1 2"));
  await readers[2].getByText("must be three numbers").waitFor();
});

test("a saved state opens at the speed at which it was saved", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await button(page, "Crystal").click();
  await type(page.getByLabel(/^Speed,.*as a number/), "7");
  const { name, bytes } = await saved(page, "Save state");
  await button(page, "Mixing").click();
  await page.waitForFunction(() => el.speed === 3600);
  await openFile(page, name, bytes);
  await page.waitForFunction(() => el.speed === 420 && el.summary().cells === 100);
});

test("Share opens with a link, even if the choice that it remembers has none", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await press(page, "Share");
  await page.getByLabel("From these cells").check();
  await press(page, "Close");
  await press(page, "Share");
  await eventually.match(() => page.locator("#share-link").inputValue(), /v1=/);
});

test("zooming out stops within millimetres, and a collapse reads as a length", async (t) => {
  const page = await openSimulator(t, PAUSED);
  for (let step = 0; step < 20; step++) await page.locator(".picture canvas").press("-");
  await eventually.match(() => page.locator(".scale-bar").textContent(), /^[12] mm$/);
  await page.evaluate(() =>
    el.load({
      s: 2,
      start: { shape: "cells", x: [0, 1.51e-8], y: [0, 0], type: [0, 1] },
      types: ["a", "b"].map((name) => ({ name, count: 1 })),
    }),
  );
  await eventually.equal(() => page.locator("[data-plots=spacing] .reading").textContent(), "< 0.001 µm");
});

for (const [screen, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  test(`on a ${screen}, the legend and the scale bar keep clear of a rectangular dish`, async (t) => {
    const page = await openSimulator(t, { ...PAUSED, ...options });
    const types = ["leaders of the group", "b", "c"].map((name) => ({ name, count: 9 }));
    for (const size of [
      [700, 460],
      [900, 300],
      [400, 400],
      [300, 700],
    ]) {
      const scenario = {
        types,
        adhesion: types.map(() => [1, 1, 1]),
        start: { shape: "dish" },
        dish: { shape: "box", size },
      };
      await page.evaluate((one) => el.load(one), scenario);
      await arranged(page);
      const [dish, picture] = [await boxOf(page, [0, 0], size), await page.locator(".pictures").boundingBox()];
      assert.ok(dish.y >= picture.y && dish.height + dish.width > 0.75 * picture.height, `${size}`);
      for (const part of [".legend", ".scale-bar"])
        assert.ok(!overlap(dish, await page.locator(part).boundingBox()), `${part}, ${size}`);
    }
  });
}
