// The picture of cells in space: turning it, cutting it open, working in the cut, and taking the view away.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, PAUSED, settings, unfold } from "./harness/controls.mjs";
import { arranged, frames, openHost, openSimulator, reload, whenReady } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { saved } from "./harness/steps.mjs";
import { fingerOn, PHONE } from "./harness/touch.mjs";

/** A light core in a dark shell. */
const BALL = {
  dimensions: 3,
  reach: 40,
  types: [
    { name: "light", count: 80 },
    { name: "dark", count: 420 },
  ],
  start: { shape: "shell", spacing: 18 },
};
/** Three cells out of each other's reach. */
const THREE = {
  dimensions: 3,
  types: [
    { name: "light", count: 2 },
    { name: "dark", count: 1 },
  ],
  start: { shape: "cells", x: [-80, 0, 80], y: [0, 0, 0], z: [-60, 0, 60], type: [0, 1, 0] },
};

const poseOf = (page) => page.evaluate(() => el.view().pose);
const depth = (page) => page.getByRole("slider", { name: "Depth of the cut" });
const near = (actual, expected, slack) =>
  assert.ok(
    expected.every((it, axis) => Math.abs(it - actual[axis]) <= slack),
    `${actual}, not ${expected}`,
  );

async function show(page, scenario, view) {
  await page.evaluate((it) => el.load(it), scenario);
  if (view) {
    await page.evaluate((it) => el.setAttribute("view", it), view);
    await eventually.ok(async () => {
      const { turn, cut } = await poseOf(page);
      return view.endsWith(`turn ${turn.join(" ")} cut ${cut}`);
    });
  }
  await arranged(page);
  return page;
}

/** Where a point of space is on the screen: turned about y, and then about the picture's horizontal. */
async function placeOf(page, [x, y, z]) {
  const { centre, span, pose } = await page.evaluate(() => el.view());
  const box = await page.getByRole("application").boundingBox();
  const [turn, tilt] = pose.turn.map((degrees) => (degrees * Math.PI) / 180);
  const [right, towards] = [x * Math.cos(turn) + z * Math.sin(turn), z * Math.cos(turn) - x * Math.sin(turn)];
  const [up, scale] = [y * Math.cos(tilt) - towards * Math.sin(tilt), Math.min(box.width, box.height) / span];
  return [box.x + box.width / 2 + scale * (right - centre[0]), box.y + box.height / 2 - scale * (up - centre[1])];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

/** The share of a picture's cells that is light: of the canvas, or of the upper part of a file. */
const lightShare = (page, file) =>
  page.evaluate(
    async (url) => {
      const picture = url ? Object.assign(new Image(), { src: url }) : el.canvas;
      await picture.decode?.();
      const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
      context.drawImage(picture, 0, 0);
      const { data } = context.getImageData(0, 0, picture.width, picture.height);
      const counts = { light: 0, dark: 0 };
      for (let at = 0; at < data.length; at += 4) {
        if (Math.abs(data[at] - data[at + 2]) > 25) counts[data[at] > data[at + 2] ? "light" : "dark"] += 1;
      }
      return counts.light / (counts.light + counts.dark);
    },
    file && `data:image/${file.name.endsWith("svg") ? "svg+xml" : "png"};base64,${file.bytes.toString("base64")}`,
  );

test("a ball with a core begins cut, and the button, the slider and a key change the cut", async (t) => {
  const page = await openSimulator(t, PAUSED);
  assert.deepEqual([await button(page, "Cut").count(), await poseOf(page)], [0, undefined]);
  await show(page, BALL);
  await eventually.ok(async () => (await lightShare(page)) > 0.1);
  await eventually.match(() => page.locator("#description").textContent(), /500 cells in three dimensions/);
  await button(page, "Cut").click();
  await eventually.ok(async () => (await lightShare(page)) < 0.03);
  await depth(page).waitFor({ state: "hidden" });

  await page.getByRole("application").press("c");
  await eventually.equal(async () => (await poseOf(page)).cut, "middle");
  await depth(page).fill("2");
  await eventually.ok(async () => (await poseOf(page)).cut > 50 && (await lightShare(page)) < 0.03);

  await show(page, { ...BALL, types: [BALL.types[1]], adhesion: [[1]], start: { shape: "lattice", spacing: 19 } });
  assert.equal((await poseOf(page)).cut, "none");
});

test("a drag or the arrow keys turn a ball, and leave its cells and its size alone", async (t) => {
  const page = await show(await openSimulator(t, PAUSED), BALL);
  const rest = async () => [await cells(page), await page.evaluate(() => el.view().span)];
  const [before, first, [x, y]] = [await rest(), (await poseOf(page)).turn, await placeOf(page, [0, 0, 0])];
  await page.getByRole("application").press("ArrowLeft");
  await page.getByRole("application").press("ArrowDown");
  await eventually.deepEqual(async () => (await poseOf(page)).turn, [first[0] - 10, first[1] + 10]);
  await drag(page, [x, y], [x + 90, y - 90]);
  await eventually(async () => {
    const { turn } = await poseOf(page);
    assert.ok(turn[0] > first[0] + 10 && turn[1] < first[1] - 10, `${turn}`);
  });
  assert.deepEqual(await rest(), before);
});

test("a finger that sets out sideways turns a ball, and one that swipes scrolls the page", async (t) => {
  const course = '<meta name="viewport" content="width=device-width"><cell-sort></cell-sort><p style="height: 3000px">';
  const page = await show(await openHost(t, course, { ...PHONE, ...PAUSED }), BALL);
  const [finger, before, first] = [await fingerOn(page), await cells(page), await poseOf(page)];
  // Beside the cells, since on a busy machine a press on one could linger.
  const { x, y, height } = await page.getByRole("application").boundingBox();
  await finger.drag([x + 20, y + height / 2], [100, 10]);
  await eventually.ok(async () => (await poseOf(page)).turn[0] > first.turn[0] + 20);
  const turned = await poseOf(page);
  assert.equal(await page.evaluate(() => scrollY), 0);
  await finger.drag(await placeOf(page, [0, 0, 0]), [10, -100]);
  await page.waitForFunction(() => scrollY > 50);
  assert.deepEqual([await poseOf(page), await cells(page)], [turned, before]);
});

test("cells, spots and the brush go into the plane of the cut, or else stay as near to the viewer", async (t) => {
  const cues = [{ name: "food", shape: "spot", centre: [0, -70, -30], width: 30 }];
  const page = await show(await openSimulator(t, PAUSED), { ...THREE, cues }, "0 0 320 turn 30 20 cut 4");
  const pointOf = async (cell) =>
    ["x", "y", "z"].map(
      (
        (start) => (axis) =>
          start[axis][cell]
      )(await cells(page)),
    );

  const from = await placeOf(page, [0, 0, 4]);
  await page.mouse.click(...from);
  await drag(page, from, await placeOf(page, [30, 60, 4]));
  await eventually(async () => near(await pointOf(1), [30, 60, 4], 1));
  assert.deepEqual((await poseOf(page)).turn, [30, 20]);

  await drag(page, await placeOf(page, cues[0].centre), await placeOf(page, [50, -60, 4]));
  await eventually(async () => near((await settings(page)).cues[0].centre, [50, -60, 4], 1.5));

  await unfold(page);
  await page.locator("[name=brush]").selectOption("Add dark");
  await page.mouse.click(...(await placeOf(page, [-70, 80, 4])));
  await eventually.ok(async () => (await cells(page)).x.length > 12);
  const painted = await cells(page);
  const middle = ["x", "y", "z"].map((axis) => painted[axis].slice(3).reduce((a, b) => a + b) / (painted.x.length - 3));
  // Its dabs share a lattice, on which no point is farther than 15 µm from a site.
  near(middle, [-70, 80, 4], 15);
  await page.locator("[name=brush]").selectOption("Erase");
  await page.mouse.click(...(await placeOf(page, [30, 60, 4])));
  await eventually.equal(async () => (await cells(page)).x.length, painted.x.length - 1);
  await button(page, "Done").click();

  // Seen from the side, z runs to the right.
  await show(page, THREE, "0 0 320 turn 90 0 cut none");
  for (const key of ["Enter", "ArrowRight", "Enter", "ArrowRight", "ArrowUp", "Enter"]) {
    await page.getByRole("application").press(key);
  }
  await eventually(async () => near(await pointOf(2), [80, 10, 70], 0.1));
});

test("PNG and SVG show the view", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const shares = [];
  for (const view of ["turn 0 0 cut middle", "turn 180 0 cut middle", "turn 50 30 cut 20"]) {
    await show(page, BALL, view);
    await frames(page, 2);
    const share = await lightShare(page);
    await button(page, "Export").click();
    for (const format of ["PNG", "SVG"]) {
      const file = await saved(page, format);
      near([await lightShare(page, file)], [share], 0.02);
      if (format === "SVG") assert.ok(String(file.bytes).split("url(#ball-").length < 300, "hidden cells are left out");
    }
    await page.keyboard.press("Escape");
    shares.push(share);
  }
  assert.ok(shares[0] > 0.2 && shares[1] < 0.05, `${shares}`);
});

test("the turn and the cut outlast Shuffle, Undo, Fit, a reload and Back, and a link carries them", async (t) => {
  const page = await show(await openSimulator(t, PAUSED), { ...BALL, noise: 0.01 });
  await page.getByRole("application").press("ArrowRight");
  await depth(page).fill("10");
  await eventually.match(() => page.url(), /view=turn,50,12,cut,\d/);
  const [pose, link] = [await poseOf(page), page.url()];
  const isKept = (on) =>
    eventually(async () => {
      const { turn, cut } = await poseOf(on);
      near([...turn, cut], [...pose.turn, pose.cut], 0.1);
    });
  for (const name of [/^Shuffle/, /^Undo/, /^Fit to view/]) {
    await page.getByRole("button", { name }).first().click();
    await page.evaluate(() => el.ready);
    await isKept(page);
  }
  await isKept(await reload(page));
  await button(page, "Crystal").click();
  await eventually.equal(() => poseOf(page), undefined);
  await page.goBack();
  await isKept(page);
  await isKept(await whenReady(await open(t, link, PAUSED)));
});

test("a flat run and a ball are drawn side by side, whichever is pinned", async (t) => {
  const page = await show(await openSimulator(t, PAUSED), { ...BALL, dimensions: 2 });
  const pictures = () => page.locator(".pictures canvas").evaluateAll((all) => all.map((it) => it.toDataURL()));
  await page.getByRole("button", { name: /^Pin/ }).click();
  await show(page, BALL);
  for (const ball of [0, 1]) {
    await page.locator(".twin canvas").waitFor();
    await arranged(page);
    const [before, { turn }] = [await pictures(), await poseOf(page)];
    const { x, y, width, height } = await page.locator(".pictures canvas").nth(ball).boundingBox();
    await drag(page, [x + width / 2, y + height / 2], [x + width / 2 + 40, y + height / 2]);
    await eventually.ok(async () => (await poseOf(page)).turn[0] > turn[0]);
    await eventually.notEqual(async () => (await pictures())[ball], before[ball]);
    if (ball === 0) await button(page, "Make live").click();
    await eventually.equal(async () => (await settings(page)).dimensions ?? 2, 2);
  }
});
