// The controls of a ball and of the cells' sizes: the switch, the words, and all that the set-up can do in space.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { init, Simulation } from "../../dist/cellsort.js";
import {
  button,
  cells,
  experimentOf,
  PAUSED,
  plotsOf,
  settings,
  slider,
  type,
  unfold,
  verdictOf,
} from "./harness/controls.mjs";
import { arranged, openHost, openSimulator, packed, reload } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { press, stoppedAt } from "./harness/steps.mjs";

await init();

const BALL = JSON.parse(readFileSync("tests/fixtures/ball-v3.json", "utf8"));
const FLAT = JSON.parse(readFileSync("tests/fixtures/behaviours-v2.json", "utf8"));

const named = (page, name) => page.locator(`cell-sort [name="${name}"]`);
const box = (page, name) => slider(page, name).locator("+ input");
const theSwitch = (page) => page.getByRole("switch", { name: "In three dimensions, as a ball" });
const track = (page, name) => slider(page, name).evaluate(({ min, max, step }) => [min, max, step].map(Number));

async function showing(t, scenario) {
  const page = await openSimulator(t, PAUSED);
  if (scenario) await page.evaluate((scenario) => el.load(scenario), scenario);
  await unfold(page);
  return page;
}

test("a ball's verdict is not cut short at any width", async (t) => {
  const page = await showing(t, { dimensions: 3, repulsion: 95.5 });
  await eventually.match(() => verdictOf(page).innerText(), /^Not H-stable.*38\.2 < F\* 120/s);
  for (const width of [320, 340, 360, 375, 390, 412, 768, 1024, 1366]) {
    await page.setViewportSize({ width, height: 800 });
    await arranged(page);
    const lost = () => page.locator("cell-sort .comparison").evaluate((it) => it.scrollWidth - it.clientWidth);
    await eventually.equal(lost, 0, `at ${width} px`);
  }
});

test("the switch makes a ball of the first experiment, with a ball's verdict, and is undone like any edit", async (t) => {
  const page = await showing(t);
  await page.evaluate(() => el.runTo(60));
  const flat = await experimentOf(page);
  await theSwitch(page).check();
  await eventually.match(() => verdictOf(page).innerText(), /^Not H-stable.*F\* 120/s);
  await page.getByText("Not H-stable: ratio 40 < F* 120 in 3D").waitFor();
  const ball = await experimentOf(page);
  assert.deepEqual({ ...ball.settings, start: 0 }, { ...flat.settings, dimensions: 3, start: 0 });
  const { x, y, z } = ball.state.start;
  const radius = Number(await page.getByLabel("Ball radius µm").inputValue());
  assert.ok(x.every((_, i) => Math.hypot(x[i], y[i], z[i]) <= radius));
  assert.ok(Math.max(...z) > 0.8 * radius && Math.min(...z) < -0.8 * radius);

  await page.evaluate(() => el.undo());
  assert.deepEqual(await experimentOf(page), flat);
  await eventually.equal(() => theSwitch(page).isChecked(), false);
  await page.evaluate(() => el.redo());
  assert.deepEqual(await experimentOf(page), ball);

  await type(named(page, "reach"), "40");
  await eventually.match(() => verdictOf(page).innerText(), /^H-stable.*F\* 23\.5/s);
  await type(named(page, "reach"), "60");
  await theSwitch(page).uncheck();
  await eventually.deepEqual(() => settings(page), flat.settings);
  await eventually.match(() => verdictOf(page).innerText(), /^H-stable.*F\* 31\.6/s);
  await eventually.equal(() => button(page, "Sorting").getAttribute("aria-pressed"), "true");
  await page.getByLabel("Disc radius µm").waitFor();
});

test("every preset can be switched, and back", async (t) => {
  const page = await showing(t);
  await button(page, "More").click();
  for (const { title, scenario } of JSON.parse(readFileSync("src/scenario/presets.json", "utf8"))) {
    await button(page, title).click();
    await eventually.equal(() => button(page, title).getAttribute("aria-pressed"), "true");
    const [count, own] = [(await experimentOf(page)).state.start.x.length, scenario.dimensions ?? 2];
    for (const dimensions of [5 - own, own]) {
      await theSwitch(page).setChecked(dimensions === 3);
      const { state } = await experimentOf(page);
      assert.deepEqual([state.dimensions ?? 2, state.start.x.length], [dimensions, count], title);
    }
  }
});

test("the spheroid that sorts is shown whole, and the one with a core is cut open", async (t) => {
  const page = await showing(t);
  await button(page, "More").click();
  for (const [title, isCut] of [
    ["Spheroid", false],
    ["Core and shell", true],
  ]) {
    await button(page, title).click();
    await eventually.equal(() => button(page, "Cut").getAttribute("aria-pressed"), String(isCut));
    await eventually.match(() => verdictOf(page).innerText(), /^H-stable.*Spaced/s);
  }
});

test("a cue, the dish and the plots have a third axis only in space", async (t) => {
  const page = await showing(t, { ...FLAT, events: [], dish: { shape: "box", size: [300, 240] } });
  const thirds = ["cue-0-gradient-z", "cue-1-z", "dish-size-z", "dish-z", "plot-z"];
  const counts = () => Promise.all(thirds.map((name) => named(page, name).count()));
  const shape = () => named(page, "dish").locator(":checked").textContent();
  await eventually.equal(shape, "Rectangular");
  assert.deepEqual(await counts(), [0, 0, 0, 0, 0]);

  await theSwitch(page).check();
  await eventually.deepEqual(counts, [1, 1, 1, 1, 1]);
  assert.equal(await shape(), "Box");
  await type(box(page, "cue-0-gradient-z"), "-3");
  await type(named(page, "cue-1-z"), "12");
  await type(box(page, "dish-size-z"), "200");
  await type(named(page, "dish-z"), "-7");
  await eventually.deepEqual(async () => {
    const { cues, dish } = await settings(page);
    return [cues[0].gradient[2], cues[1].centre[2], dish.size[2], dish.centre[2]];
  }, [-0.003, 12, 200, -7]);
  await named(page, "plot-z").check();
  await eventually.match(() => plotsOf(page), /\bz$/);

  await theSwitch(page).uncheck();
  await eventually.deepEqual(counts, [0, 0, 0, 0, 0]);
  await eventually.equal(async () => /\bz$/.test(await plotsOf(page)), false);
});

test("a size starts from the cells' diameter, a spread is in per cent, and contact limits suit a ball", async (t) => {
  const page = await showing(t, { ...packed(200), diameter: 10, reach: 30, start: { shape: "lattice", spacing: 11 } });
  const types = async () => (await settings(page)).types;
  await page.getByRole("checkbox", { name: "Size, dark", exact: true }).check();
  await eventually.equal(async () => (await types())[1].diameter, 10);
  assert.deepEqual(await track(page, "diameter-1"), [4, 20, 0.05]);
  await slider(page, "diameter-1").fill("15");
  await page.getByRole("checkbox", { name: "Spread in size, light" }).check();
  await type(page.getByLabel("Spread %, light, as a number"), "60");
  await page.getByText("The spread in size must be from 0 to 50%, but is 60.").waitFor();
  await type(page.getByLabel("Spread %, light, as a number"), "20");
  await eventually.equal(async () => (await types())[0].diameter_spread, 0.2);

  const state = await page.evaluate(() => el.state());
  const [light, dark] = [0, 1].map((p) =>
    new Simulation(state).diameters().filter((_, i) => state.start.type[i] === p),
  );
  assert.ok(dark.every((diameter) => diameter === 15));
  const deviation = Math.sqrt(light.reduce((sum, diameter) => sum + (diameter - 10) ** 2, 0) / light.length);
  // Three standard errors.
  assert.ok(Math.abs(deviation - 2) < 0.5, `${deviation}`);

  await named(page, "crowding-0").check();
  await eventually.equal(() => box(page, "crowding-max-contacts-0").inputValue(), "5");
  await named(page, "crowding-0").uncheck();
  await theSwitch(page).check();
  await named(page, "crowding-0").check();
  await eventually.equal(() => box(page, "crowding-max-contacts-0").inputValue(), "10");
  assert.deepEqual(await track(page, "crowding-max-contacts-0"), [0, 28, 1]);
});

test("every edit of the set-up keeps a ball and its sizes, is undone to the bit, and outlasts a reload", async (t) => {
  const page = await showing(t, BALL);
  const choose = (name, value) => () => named(page, name).selectOption(value);
  const edits = [
    () => type(box(page, "diameter-1"), "14"),
    () => button(page, "Shuffle").click(),
    () => type(named(page, "seed"), "5"),
    () => type(named(page, "cells"), "150"),
    () => type(named(page, "count-0"), "45"),
    () => button(page, "Add a type").click(),
    ...["disc", "lattice", "aggregates", "shell", "dish"].map((shape) => choose("start", shape)),
    () => button(page, "Add a spot").click(),
    () => button(page, "Add a ramp").click(),
    ...["box", "", "disc"].map((shape) => choose("dish", shape)),
    () => button(page, "Remove type 3").click(),
    () => button(page, "Reset").click(),
    () => page.getByRole("button", { name: /^Pin this run/ }).click(),
  ];
  const earlier = [];
  for (const edit of edits) {
    await page.evaluate(() => el.runTo(el.summary().time + 60));
    earlier.push(await experimentOf(page));
    await edit();
    const now = await experimentOf(page);
    assert.deepEqual(await page.locator(".refusal:not(:empty), .problem:visible").allInnerTexts(), [], `${edit}`);
    assert.notDeepEqual(now, earlier.at(-1), `${edit}`);
    const { x, z, size } = now.state.start;
    assert.ok(z.length === x.length && size.length === x.length && Math.max(...z) - Math.min(...z) > 50, `${edit}`);
    assert.equal(now.settings.types[1].diameter, 14);
    if (now.time === 0) assert.equal(await page.evaluate(() => el.summary().overlapping), 0, `${edit}`);
  }
  const last = await experimentOf(page);
  for (const expected of earlier.toReversed()) {
    await page.evaluate(() => el.undo());
    assert.deepEqual(await experimentOf(page), expected);
  }
  for (const _ of earlier) await page.evaluate(() => el.redo());
  assert.deepEqual(await experimentOf(page), last);

  await page.evaluate(() => el.runTo(2600));
  const before = await experimentOf(page);
  await reload(page);
  await eventually.deepEqual(() => experimentOf(page), before);
});

test("a ball with every behaviour and a spread of sizes replays from its link, with a moved slider", async (t) => {
  const page = await showing(t, BALL);
  await page.evaluate(() => el.runTo(1700));
  await slider(page, "diameter-spread-0").fill("25");
  await page.evaluate(() => el.runTo(3600));
  const [end, recording] = [await cells(page), await page.evaluate(() => el.recording())];
  assert.equal(recording.events.length, BALL.events.length + 1);
  const whole = new Simulation(recording);
  whole.advance(3600);
  assert.deepEqual(whole.state().start, end);

  await press(page, "Share");
  await page.getByLabel(/^Replayed to/).check();
  const link = await page.locator("#share-link").inputValue();
  assert.deepEqual((await stoppedAt(await open(t, link), 3600)).cells, end);
});

test("an embed shows the switch only if its list of controls names it", async (t) => {
  const page = await openHost(t, `<cell-sort preset="competition" controls="setup" autoplay="false"></cell-sort>`);
  await unfold(page);
  await named(page, "seed").waitFor();
  assert.equal(await page.locator("[role=switch]:visible, .addition:visible").count(), 0);
  await page.evaluate(() => el.setAttribute("controls", "dimensions"));
  await theSwitch(page).check();
  await eventually.equal(async () => (await settings(page)).dimensions, 3);
  assert.equal(await named(page, "seed").isVisible(), false);
});
