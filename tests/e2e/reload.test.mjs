// A reload, Back and a return from another site give the same run at the same time.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { button, experimentOf, openFile, PAUSED, plotsOf, slider, unfold } from "./harness/controls.mjs";
import { arranged, openSimulator, packed, reload, whenReady } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { host, open } from "./harness/index.mjs";

const pin = (page) => page.getByRole("button", { name: /^Pin this run/ }).click();

async function shown(page) {
  await arranged(page);
  const rest = await page.evaluate(() => ({ series: el.series(), speed: el.speed, view: el.view() }));
  return { experiment: await experimentOf(page), plots: await plotsOf(page), ...rest };
}

/** A run with an event and a pinned one without, looked at from before its end. */
async function atWork(t, scenario, options) {
  const page = await openSimulator(t, { ...PAUSED, ...options });
  await openFile(page, "mine.json", JSON.stringify(scenario));
  await page.waitForFunction((seed) => el.scenario.seed === seed, scenario.seed);
  await page.evaluate(() => el.runTo(20));
  await pin(page);
  await page.evaluate(async () => {
    el.adjust({ noise: 0.02 });
    await el.runTo(60);
    await el.rewind(40);
  });
  await unfold(page);
  await page.getByLabel("Outline", { exact: true }).check();
  await button(page, "Zoom in").click();
  return page;
}

const sites = Array.from({ length: 5200 }, (_, cell) => [21 * (cell % 80), 21 * Math.floor(cell / 80)]);
const start = {
  shape: "cells",
  x: sites.map(([x]) => x),
  y: sites.map(([, y]) => y),
  type: sites.map((_, k) => k % 2),
};

for (const scenario of [
  { ...packed(60), seed: 5 },
  { ...packed(5200), start, seed: 5 },
]) {
  test(`${2 * scenario.types[0].count} cells come back after a reload, another site, and Back past a reload`, async (t) => {
    const page = await atWork(t, scenario);
    const before = await shown(page);
    const elsewhere = await host(t, { "index.html": '<link rel="icon" href="data:,">' });
    for (const leaveAndReturn of [
      () => page.reload(),
      () => page.goto(elsewhere).then(() => page.goBack()),
      async () => {
        await button(page, "Crystal").click();
        await pin(page);
        await reload(page);
        await page.goBack();
      },
    ]) {
      await leaveAndReturn();
      await whenReady(page);
      await eventually.deepEqual(() => shown(page), before);
    }
    await page.getByText("Pinned", { exact: true }).waitFor();
    await button(page, "Make live").click();
    await eventually.deepEqual(() => page.evaluate(() => [el.recording().events, el.summary().time]), [undefined, 40]);
    assert.equal(new URL(page.url()).hash, "");
  });
}

test("a run that plays goes on from where the reload found it", async (t) => {
  const page = await openSimulator(t);
  await page.waitForFunction(() => el.summary().time > 3600);
  await slider(page, "s").press("End");
  const { events } = await page.evaluate(() => el.recording());
  await reload(page);
  const now = await page.evaluate(() => ({
    events: el.recording().events,
    time: el.summary().time,
    playing: el.playing,
  }));
  assert.deepEqual([now.events, now.time >= events[0].at, now.playing], [events, true, true]);
  assert.equal(await page.locator(".undo").count(), 0);
});

test("Undo of a preset keeps a file's names out of the address", async (t) => {
  const page = await atWork(t, { ...packed(60), seed: 5 });
  await button(page, "Crystal").click();
  await page.waitForURL(/v1=/);
  await page.evaluate(() => el.undo());
  await page.waitForFunction(() => history.state.scenario.seed === 5);
  assert.equal(await page.evaluate(() => location.hash), "");
});

test("where storage is blocked the page says so, Back still returns the run, and a reload the settings", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => Object.defineProperty(window, "sessionStorage", { get: () => null.denied }));
  const page = await atWork(t, { ...packed(60), seed: 5 }, { prepare });
  await page.getByText("The browser's storage is full or blocked").waitFor();
  const before = await experimentOf(page);
  await button(page, "Crystal").click();
  await page.goBack();
  await eventually.deepEqual(() => experimentOf(page), before);
  await reload(page);
  await eventually.deepEqual(() => page.evaluate(() => el.scenario), before.settings);
});

test("where storage is nearly full, curves are thinned before any run is let go", async (t) => {
  const page = await atWork(t, { ...packed(60), seed: 5 });
  await page.evaluate(async () => {
    for (let time = 100; time < 1100; time += 100) await el.runTo(time);
  });
  const before = await experimentOf(page);
  await button(page, "Crystal").click();
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size > 1; ) {
      try {
        sessionStorage.setItem(`host ${count++}`, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
    return el.runTo(600);
  });
  const latest = await experimentOf(page);
  assert.deepEqual(await experimentOf(await reload(page)), latest);
  await page.goBack();
  await eventually.deepEqual(() => experimentOf(page), before);
});

test("what version 1 kept in a tab comes back, and what is damaged leaves the settings", async (t) => {
  const { state, storage, recording } = JSON.parse(readFileSync("tests/fixtures/tab-v1.json", "utf8"));
  for (const isDamaged of [false, true]) {
    const page = await open(t, "embed.html", PAUSED);
    const plant = ([state, storage]) => {
      for (const [key, text] of storage) sessionStorage.setItem(key, text);
      history.replaceState(state, "", "./");
    };
    const texts = Object.entries(storage).map(([key, text]) => [
      key,
      isDamaged ? text.replaceAll("is_planned", "is") : text,
    ]);
    await page.evaluate(plant, [state, texts]);
    await reload(page);
    const expected = isDamaged ? [state.scenario, 0, false] : [recording, 40, true];
    await eventually(async () => {
      const { recording, time, pinned } = await experimentOf(page);
      assert.deepEqual([{ ...recording, version: 3 }, time, pinned], expected);
    });
  }
});
