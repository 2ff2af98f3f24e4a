// <cell-sort> as a host page uses it: attributes, methods, events and life cycle.

import assert from "node:assert/strict";
import { test } from "node:test";
import { arranged, exposeMemory, frames, openHost, packed, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

const PAUSED = '<cell-sort autoplay="false"></cell-sort>';

function setAttribute(page, name, value) {
  return page.evaluate(
    ([key, text]) => (text === null ? el.removeAttribute(key) : el.setAttribute(key, text)) ?? el.ready,
    [name, value],
  );
}

test("each attribute takes effect when it changes", async (t) => {
  const files = { "two.json": JSON.stringify(TWO_CELLS) };
  const page = await openHost(t, '<cell-sort preset="crystal" autoplay="false"></cell-sort>', { files });
  const count = () => page.evaluate(() => el.summary().cells);
  assert.equal(await count(), 100);
  await setAttribute(page, "src", "two.json");
  assert.equal(await count(), 2);
  await setAttribute(page, "scenario", JSON.stringify(packed(30)));
  assert.equal(await count(), 30);
  await setAttribute(page, "scenario", null);
  assert.equal(await count(), 2);
  await setAttribute(page, "preset", "mixing");
  assert.equal(await count(), 800);

  await setAttribute(page, "controls", "s adhesion-0-1 play");
  await setAttribute(page, "plots", "energy");
  const shown = (selector) => page.locator(`cell-sort :is(${selector}):visible`);
  const names = () => shown("[type=range], button").evaluateAll((all) => all.map((one) => one.name || one.title));
  await eventually.deepEqual(names, ["Play", "adhesion-0-1", "s"]);
  await eventually.match(() => shown("figure").textContent(), /^Energy/);
  await setAttribute(page, "controls", "none");
  await eventually.equal(() => shown("input, button, .panel").count(), 0);

  await setAttribute(page, "theme", "dark");
  await eventually.ok(() => page.evaluate(() => el.canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0] < 50));
  await setAttribute(page, "autoplay", null);
  await page.waitForFunction(() => el.summary().time > 0);
});

test("a bad attribute gives a message, an event and a working element", async (t) => {
  const listen = "<script>errors = []; addEventListener('error', (e) => errors.push(e.detail.message), true)</script>";
  const page = await openHost(t, `${listen}<cell-sort preset="sortng"></cell-sort>`, { expectErrors: /404/ });
  await page.getByRole("alert").filter({ hasText: "sortng" }).waitFor();
  await page.waitForFunction(() => el.summary().time > 0);
  await setAttribute(page, "scenario", '{"s": 9}');
  await setAttribute(page, "src", "missing.json");
  await setAttribute(page, "speed", "1e99");
  await page.getByRole("alert").filter({ hasText: "speed" }).waitFor();
  await eventually.match(
    async () => (await page.evaluate(() => errors)).join("\n"),
    /^`preset`.*\n`s`.*\n`src`.*404\n`speed`.*$/,
  );
  assert.equal(await page.evaluate(() => el.scenario.s), 1);
});

test("methods and events", async (t) => {
  const page = await openHost(t, PAUSED);
  const log = await page.evaluate(async () => {
    const log = [];
    for (const type of ["ready", "change"]) el.addEventListener(type, () => log.push(type));
    el.addEventListener("measure", ({ detail }) => detail.time === 1234.5 && log.push("measured"));
    el.adjust({ repulsion: 20 });
    await el.runTo(1234.5);
    log.push(el.summary().time, el.playing, el.stability().h_stable, el.series()[0].time, el.series().at(-1).time);
    await el.runTo(0.1 + 0.2);
    log.push(el.summary().time, el.scenario.repulsion);
    for (const bad of [
      () => el.adjust({ seed: 1 }),
      () => el.adjust({ s: -1 }),
      () => el.runTo(-1),
      () => el.load({ x: 1 }),
    ]) {
      await Promise.try(bad).catch(({ message }) => log.push(message.split(":")[0]));
    }
    return log.filter((entry, index) => entry !== log[index - 1] || typeof entry !== "string");
  });
  assert.deepEqual(log, [
    ...["change", "measured", 1234.5, false, false, 0, 1234.5],
    ...["ready", 0.3, 20, "`seed`", "`s`", "`seconds`", "`x`"],
  ]);
});

test("properties set before it is defined, or before it is in a page, hold", async (t) => {
  const early = `<script>Object.assign(document.querySelector("cell-sort"), { scenario: { s: 0.5 }, speed: 7 })</script>`;
  const page = await openHost(t, `<cell-sort preset="crystal"></cell-sort>${early}`);
  assert.deepEqual(await page.evaluate(() => [el.scenario.s, el.speed]), [0.5, 7]);
  const made = await page.evaluate(async () => {
    const other = document.createElement("cell-sort");
    other.scenario = { s: 1.5 };
    const arrived = other.runTo(60);
    document.body.append(other);
    await arrived;
    return [other.scenario.s, other.summary().time, other.playing, el.scenario.s];
  });
  assert.deepEqual(made, [1.5, 60, false, 0.5]);
});

for (const [where, cells, policy] of [
  ["in the page", 400, ""],
  ["in a worker", 2400, ""],
  ["where workers are forbidden", 2400, `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`],
]) {
  test(`playing ${where} gives the bits of one unbroken run`, async (t) => {
    const page = await openHost(t, policy + PAUSED, { expectErrors: /worker-src/ });
    await page.evaluate((scenario) => el.load(scenario).then(() => Object.assign(el, { speed: 60 }).play()), {
      ...packed(cells),
      noise: 0.02,
    });
    await page.waitForFunction(() => el.summary().time > 5);
    await eventually.equal(() => page.workers().length, Number(where === "in a worker"));
    const [played, unbroken] = await page.evaluate(async () => {
      const time = Math.ceil(el.summary().time) + 100;
      await el.runTo(time);
      const simulation = new cellsort.Simulation(el.scenario);
      simulation.advance(time);
      return [el.state(), simulation.state()];
    });
    assert.deepEqual(played, unbroken);
  });
}

test("the host's CSS does not reach in", async (t) => {
  const page = await openHost(t, `<div style="width: 800px">${PAUSED}</div>`);
  const looks = () =>
    page.evaluate(() =>
      [...el.shadowRoot.querySelectorAll("strong, label, button, input, canvas")].map((part) => {
        const { color, font, letterSpacing, textTransform, direction } = getComputedStyle(part);
        return [color, font, letterSpacing, textTransform, direction, part.offsetWidth, part.offsetHeight].join();
      }),
    );
  await arranged(page);
  const before = await looks();
  const rules = "color: red; font: italic 30px/3 serif; letter-spacing: 4px; text-transform: uppercase; direction: rtl";
  await page.addStyleTag({ content: `* { ${rules}; white-space: pre; --ink: red; color-scheme: dark }` });
  assert.deepEqual(await looks(), before);
});

test("paused or off screen, it does no work per frame", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      window.calls = 0;
      window.uncountedFrame = requestAnimationFrame.bind(window);
      for (const name of ["requestAnimationFrame", "setTimeout", "setInterval"]) {
        const original = window[name];
        window[name] = (...args) => ++window.calls && original(...args);
      }
    });
  const page = await openHost(t, '<cell-sort></cell-sort><div style="height: 4000px"></div>', { prepare });
  async function work() {
    const read = () => page.evaluate(() => [calls, el.summary().time]);
    const before = await read();
    await frames(page, 15);
    return (await read()).map((value, index) => value > before[index]);
  }
  async function comesToRest() {
    await eventually.deepEqual(work, [false, false]);
    assert.deepEqual(await work(), [false, false]);
  }
  await eventually.deepEqual(work, [true, true]);
  await page.evaluate(() => scrollTo(0, 3000));
  await comesToRest();
  await page.evaluate(() => scrollTo(0, 0));
  await eventually.deepEqual(work, [true, true]);
  await page.evaluate(() => el.pause());
  await comesToRest();
});

test("adding and removing it 100 times does not grow memory", async (t) => {
  const page = await openHost(t, "", { prepare: exposeMemory });
  const session = await page.context().newCDPSession(page);
  async function afterCycles(count) {
    await page.evaluate(async (cycles) => {
      for (let cycle = 0; cycle < cycles; cycle++) {
        const element = document.body.appendChild(document.createElement("cell-sort"));
        if (cycle % 10) await element.ready;
        for (let frame = 0; frame < cycle % 3; frame++) await new Promise(requestAnimationFrame);
        element.remove();
      }
    }, count);
    await frames(page, 3);
    await session.send("HeapProfiler.collectGarbage");
    const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return { nodes, jsEventListeners, usedSize, wasm: await page.evaluate(() => memory.buffer.byteLength) };
  }
  const [before, after] = [await afterCycles(30), await afterCycles(100)];
  t.diagnostic(JSON.stringify({ before, after }));
  assert.ok(after.nodes <= before.nodes && after.jsEventListeners <= before.jsEventListeners);
  assert.ok(after.usedSize - before.usedSize < 1e6, "the JavaScript heap grew");
  // One element holds over 1 MB, so this slack covers only the allocator's rounding.
  assert.ok(after.wasm - before.wasm < 1e6, "the module's memory grew");
});

test("a move keeps the run; a removal ends its worker, and keeps its settings for a return", async (t) => {
  const page = await openHost(t, `${PAUSED}<div></div>`);
  await page.evaluate((scenario) => el.load(scenario).then(() => el.runTo(10)), packed(2400));
  await page.evaluate(() => document.querySelector("div").append(el));
  await frames(page, 2);
  assert.equal(await page.evaluate(() => el.summary().time), 10);

  await eventually.equal(() => page.workers().length, 1);
  const closed = new Promise((resolve) => page.workers()[0].on("close", resolve));
  await page.evaluate(() => el.remove());
  await closed;
  await page.evaluate(() => document.body.appendChild(el).ready);
  assert.deepEqual(await page.evaluate(() => [el.summary().cells, el.summary().time]), [2400, 0]);
  await page.getByRole("status", { name: "H-stability" }).getByText("H-stable").waitFor();
});

test("it takes neither the focus nor the host's scrolling", async (t) => {
  const page = await openHost(t, '<cell-sort></cell-sort><div style="height: 4000px"></div>');
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
  await page.getByRole("application").hover();
  await page.mouse.wheel(0, 200);
  await page.waitForFunction(() => scrollY > 100);
});

test("keys that work a control do not also turn the host's slides", async (t) => {
  const page = await openHost(t, `${PAUSED}<script>keys = []; onkeydown = ({ key }) => keys.push(key)</script>`);
  await page.locator("input[name=s]").press("ArrowRight");
  await page.getByRole("button", { name: "Reset" }).press("Space");
  await page.getByRole("button", { name: "Reset" }).press("PageDown");
  await eventually.deepEqual(() => page.evaluate(() => [el.scenario.s, keys]), [1.05, ["PageDown"]]);
});
