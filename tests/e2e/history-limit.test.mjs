// Browsers limit how often a page may write to the history. The address and the entries come true all the same.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cells, openFile, PAUSED, settings, slider } from "./harness/controls.mjs";
import { openSimulator, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";

/** Runs in the page. It refuses over 100 writes in 30 s, as Safari does, and every write while `limit.isReached`. */
function limitHistory(isSilent) {
  window.limit = { isReached: false, refused: 0, times: [] };
  for (const method of ["pushState", "replaceState"]) {
    const write = history[method].bind(history);
    history[method] = (...args) => {
      const now = performance.now();
      if (!limit.isReached && limit.times.filter((time) => now - time < 30_000).length < 100) {
        limit.times.push(now);
        return write(...args);
      }
      limit.refused += 1;
      if (!isSilent) throw new DOMException("Attempt to use the history more than 100 times", "SecurityError");
    };
  }
}

const limited = (t, isSilent) =>
  openSimulator(t, { ...PAUSED, prepare: (page) => page.addInitScript(limitHistory, isSilent) });
const reach = (page, isReached) => page.evaluate((isReached) => Object.assign(limit, { isReached }), isReached);
const refusal = (page) =>
  page.evaluate(() => Object.assign(limit, { refused: 0 })).then(() => page.waitForFunction(() => limit.refused > 0));
const showing = (page, count) => eventually.equal(async () => (await cells(page)).x.length, count);
const tab = (page, name) => page.getByRole("tab", { name, selected: true });

/** Waits until the entry has the settings on show, and checks that the address leads to them. */
async function comesTrue(t, page) {
  const expected = await settings(page);
  await eventually.deepEqual(() => page.evaluate(() => history.state.scenario), expected);
  const copy = await open(t, await page.evaluate(() => location.href), PAUSED);
  await eventually.deepEqual(() => copy.$eval("cell-sort", (simulator) => simulator.scenario), expected);
}

for (const [how, isSilent] of Object.entries({ refuses: false, ignores: true })) {
  test(`a change that the browser ${how} is written later`, async (t) => {
    const page = await limited(t, isSilent);
    await reach(page, true);
    await slider(page, "s").press("End");
    await refusal(page);
    await reach(page, false);
    await comesTrue(t, page);
  });

  test(`entries that the browser ${how} are made later, in their order`, async (t) => {
    const page = await limited(t, isSilent);
    const length = await page.evaluate(() => history.length);
    await reach(page, true);
    await slider(page, "s").press("End");
    await button(page, "Crystal").click();
    await page.getByRole("tab", { name: "Fit" }).click();
    await page.getByRole("tab", { name: "Simulate" }).click();
    await slider(page, "repulsion").press("End");
    await refusal(page);
    await reach(page, false);
    await eventually.equal(() => page.evaluate(() => history.length), length + 3);
    await comesTrue(t, page);

    // After a reload only the history itself knows the way back.
    await page.reload();
    await page.evaluate(() => Object.assign(window, { el: document.querySelector("cell-sort") }).el.ready);
    await showing(page, 100);
    for (const name of ["Fit", "Simulate"]) await page.goBack().then(() => tab(page, name).waitFor());
    await page.goBack();
    await showing(page, 800);
    assert.equal((await settings(page)).s, 2);
  });
}

test("a write that still waits never lands on the entry that Back leads to, and Forward makes up for it", async (t) => {
  const page = await limited(t, false);
  await button(page, "Crystal").click();
  await page.waitForURL(/v1=/);
  await reach(page, true);
  await slider(page, "s").press("End");
  await refusal(page);
  await page.goBack();
  await showing(page, 800);
  const writes = await page.evaluate(() => Object.assign(limit, { isReached: false }).times.length);
  await page.waitForFunction((writes) => limit.times.length > writes, writes);
  assert.deepEqual(await page.evaluate(() => [location.hash, history.state.scenario]), ["", undefined]);
  await page.goForward();
  await showing(page, 100);
  assert.equal((await settings(page)).s, 2);
  await comesTrue(t, page);
});

test("a long drag by fits and starts, and a key held in a number box, stay under the limit", async (t) => {
  const page = await limited(t, false);
  await page.clock.install();
  const move = (name, kind, value) =>
    page.evaluate(
      ([name, kind, value]) => {
        const slider = el.shadowRoot.querySelector(`[type=range][name=${name}]`);
        const input = kind === "input" ? slider : slider.nextElementSibling;
        Object.assign(input, { value }).dispatchEvent(new Event(kind, { bubbles: true }));
      },
      [name, kind, value],
    );
  for (let step = 0; step < 300; step++) {
    await move("s", "input", 0.5 + (step % 20) / 20);
    await page.clock.fastForward(step % 4 ? 20 : 250);
  }
  for (let step = 0; step < 150; step++) await move("repulsion", "change", 101 + step);
  assert.equal((await settings(page)).repulsion, 250);
  await comesTrue(t, page);
  assert.equal(await page.evaluate(() => limit.refused), 0);
});

test("a state over the browser's limit on size still gets its entry", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(() => {
    for (const method of ["pushState", "replaceState"]) {
      const write = history[method].bind(history);
      history[method] = (state, ...rest) => {
        if (state.scenario?.start.x) throw new DOMException("Too large", "DataCloneError");
        write(state, ...rest);
      };
    }
  });
  await openFile(page, "state.json", JSON.stringify(TWO_CELLS));
  await showing(page, 2);
  await button(page, "Crystal").click();
  await page.waitForURL(/v1=/);
  await page.goBack();
  await showing(page, 2);
});
