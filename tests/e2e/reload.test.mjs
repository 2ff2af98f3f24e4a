// A reload, Back and a return from another site give the same run at the same time.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { button, experimentOf, openFile, PAUSED, plotsOf, slider, unfold } from "./harness/controls.mjs";
import { arranged, openSimulator, packed, reload, whenReady } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { BROWSERS, host, open } from "./harness/index.mjs";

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

test("a link opens with nothing to undo", async (t) => {
  const page = await whenReady(await open(t, "#preset=crystal", PAUSED));
  assert.equal(await page.evaluate(() => el.undo().then(() => el.summary().cells)), 100);
});

test("the run that stands in for a refused link is kept like any other", async (t) => {
  const jammed = { start: { shape: "disc", radius: 30, min_gap: 20 } };
  const crushed = { ...packed(100_000), start: { shape: "disc", radius: 1 } };
  for (const scenario of [jammed, crushed]) {
    const page = await open(t, `#v1=${deflateSync(JSON.stringify(scenario)).toString("base64url")}`, PAUSED);
    await page.getByText("Cannot open the link.").waitFor();
    await whenReady(page);
    await page.evaluate(() => el.runTo(60).then(() => el.adjust({ s: 2 })));
    await page.locator("#problem").waitFor({ state: "hidden" });
    const before = await experimentOf(page);
    assert.deepEqual(await experimentOf(await reload(page)), before);
  }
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
      isDamaged ? text.replaceAll("[[0.0,", "[[").replaceAll(",[0.0,", ",[") : text,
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

/** From now on, what is sent to a worker waits for `release()`. */
const holdWorkers = () => {
  const [{ postMessage }, held] = [Worker.prototype, []];
  Worker.prototype.postMessage = function (message) {
    if (window.passes?.(message)) postMessage.call(this, message);
    else held.push(() => postMessage.call(this, message));
  };
  window.release = () => {
    Worker.prototype.postMessage = postMessage;
    for (const send of held.splice(0)) send();
  };
};
const LARGE = { ...packed(2200), seed: 5 };
const attach = (page) =>
  page.evaluate(() => Object.assign(window, { el: document.querySelector("cell-sort") }) && null);

test("no Undo, Back or repeated preset keeps one experiment in the place of another", async (t) => {
  const page = await atWork(t, { ...packed(60), seed: 5 });
  const mine = await experimentOf(page);
  await button(page, "Crystal").click();
  await page.evaluate(() =>
    el
      .runTo(60)
      .then(() => el.adjust({ s: 2 }) ?? el.runTo(90))
      .then(() => el.adjust({ s: 1 })),
  );
  const crystal = await experimentOf(page);
  await button(page, "Crystal").click();
  for (const [go, expected] of [
    [() => page.goBack(), crystal],
    [() => page.goBack(), mine],
    [() => page.evaluate(() => el.undo()), crystal],
    [() => reload(page).then(() => page.goBack()), mine],
  ]) {
    await go();
    await eventually.deepEqual(() => experimentOf(page), expected);
  }
});

test("a large run that Back passes before its cells are placed is still there for Forward", async (t) => {
  const page = await atWork(t, LARGE);
  const before = await experimentOf(page);
  await button(page, "Crystal").click();
  await pin(page);
  await reload(page);
  await page.evaluate(holdWorkers);
  await page.goBack();
  await page.getByText("Placing the cells…").waitFor();
  await page.goBack();
  await page.waitForFunction(() => el.summary().cells === 800);
  await page.evaluate(() => release());
  await page.goForward();
  await eventually.deepEqual(() => experimentOf(page), before);
});

test("a link or a file that is undone before its cells are placed leaves the run, and its keeping, as they were", async (t) => {
  const page = await atWork(t, { ...packed(60), seed: 5 });
  const before = await experimentOf(page);
  const svg = `<svg><metadata>${JSON.stringify(LARGE)}</metadata><g data-time="2"/></svg>`;
  const link = `#until=2&v1=${deflateSync(JSON.stringify(LARGE)).toString("base64url")}`;
  await page.evaluate(holdWorkers);
  for (const bring of [
    () => openFile(page, "large.svg", svg),
    () => page.evaluate((it) => location.assign(it), link),
  ]) {
    await bring();
    await page.getByText("Placing the cells…").waitFor();
    await page.evaluate(() => el.undo());
    assert.deepEqual(await experimentOf(page), before);
    await eventually.equal(() => page.evaluate(() => location.hash), "");
  }
  await slider(page, "s").press("End");
  const changed = await experimentOf(page);
  assert.deepEqual(await experimentOf(await reload(page)), changed);
});

test("what the user does while a reload catches up applies to the moment that it is heading for", async (t) => {
  const page = await atWork(t, LARGE);
  const before = await experimentOf(page);
  await page.addInitScript(holdWorkers);
  await page.addInitScript(() => Object.assign(window, { passes: ({ order }) => !order || order.start }));
  async function during(act) {
    await page.reload();
    await attach(page);
    await page.getByText("Computing that moment").waitFor();
    await act();
    await page.evaluate(() => release());
  }

  const download = page.waitForEvent("download");
  await during(() => button(page, "Save state").click());
  assert.deepEqual(JSON.parse(readFileSync(await (await download).path())).start.x, before.state.start.x);

  await during(() => button(page, "Step").click());
  await page.waitForFunction(() => el.summary().time === 400);
  assert.deepEqual((await experimentOf(page)).recording, before.recording);

  await during(async () => {
    await page.getByRole("slider", { name: "Timeline" }).fill("10");
    await slider(page, "s").press("End");
    await page.getByText("That change dropped 1 later event.").waitFor();
  });
});

test("a reload on the way to a link's time still ends there", async (t) => {
  const link = `#until=30&v1=${deflateSync(JSON.stringify(LARGE)).toString("base64url")}`;
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(holdWorkers);
  await page.evaluate(
    (link) => Object.assign(window, { passes: ({ order }) => !order?.until }).location.assign(link),
    link,
  );
  await page.waitForFunction(() => el.summary().cells === 2200);
  await reload(page);
  await page.waitForFunction(() => el.summary().time === 30 && !el.playing);
});

for (const browser of BROWSERS.filter((name) => name !== "chromium")) {
  test(`in ${browser} too, Undo and a reload return the run to the bit`, async (t) => {
    const page = await whenReady(await open(t, "#preset=complete-sorting&autoplay=false", { browser }));
    await page.evaluate(async () => {
      await el.runTo(300);
      el.adjust({ repulsion: 80 });
      await el.runTo(900);
      await el.rewind(600);
    });
    const before = await experimentOf(page);
    await page.evaluate(() => el.reset() ?? el.undo());
    assert.deepEqual(await experimentOf(page), before);
    await page.evaluate(() => Object.assign(window, { isStale: true }).setTimeout(() => location.reload()));
    await eventually.ok(() => page.evaluate(() => !window.isStale && document.readyState === "complete"));
    assert.deepEqual(await experimentOf(await whenReady(page)), before);
  });
}
