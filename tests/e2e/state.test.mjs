// The controls and the messages stay in step with the element's state, whoever changes it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PAUSED, settings, slider, type } from "./harness/controls.mjs";
import { openHost, openSimulator, packed, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

test("a failure that a change does not mend is told again", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const events = [{ at: 60, set: { dish: { shape: "disc", radius: 30 } } }];
  await page.evaluate((scenario) => el.load(scenario).then(() => el.runTo(120)), { ...packed(100), events });
  const problem = page.locator("cell-sort .problem");
  await eventually.match(() => problem.innerText(), /cannot fit in the dish/);
  await page.evaluate(() => {
    window.errors = 0;
    el.addEventListener("error", () => errors++);
  });
  const [x, y] = await placeOfCell(page, 0);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y, { steps: 2 });
  await page.mouse.up();
  await page.waitForFunction(() => errors > 0);
  await eventually.ok(() => problem.isVisible());
});

test("a host's own load offers nothing to restore while its cells are placed", async (t) => {
  const page = await openHost(t, '<cell-sort autoplay="false"></cell-sort>');
  const offers = await page.evaluate(async (scenario) => {
    const seen = [];
    const look = () => seen.push(Boolean(el.shadowRoot.querySelector(".restore")));
    new MutationObserver(look).observe(el.shadowRoot, { childList: true, subtree: true });
    const loading = el.load(scenario);
    await new Promise(queueMicrotask);
    await new Promise(queueMicrotask);
    const whilePlacing = [...seen];
    await loading;
    return whilePlacing;
  }, packed(2400));
  assert.ok(offers.length > 0 && !offers.includes(true), String(offers));
});

test("a refused speed goes when the host sets another", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const box = slider(page, "speed").locator("+ input");
  await type(box, "0");
  await page.getByText(/^The speed must be above 0/).waitFor();
  await page.evaluate(() => Object.assign(el, { speed: 600 }).speed);
  await eventually.equal(() => box.inputValue(), "10");
  assert.equal(await page.locator(".refusal:not(:empty)").count(), 0);
});

test("a behaviour that the host switched off is ticked again with the numbers that it had", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const motility = { speed: 0.02, persistence: 60 };
  const scenario = { ...packed(20), types: [{ name: "cell", count: 20, motility }], adhesion: [[1]] };
  await page.evaluate((scenario) => el.load(scenario), scenario);
  await page.evaluate(() => el.adjust({ types: [{ motility: null }] }));
  await page.getByLabel("Crawling, cell").check();
  await eventually.deepEqual(async () => (await settings(page)).types[0].motility, motility);
});
