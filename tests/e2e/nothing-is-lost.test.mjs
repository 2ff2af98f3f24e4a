// A user who does anything at all can undo it, redo it and reload, in bounded memory.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import {
  button,
  dragSlider,
  experimentOf,
  openFile,
  PAUSED,
  plotsOf,
  slider,
  type,
  unfold,
} from "./harness/controls.mjs";
import { arranged, exposeMemory, openSimulator, packed, placeOfCell, reload } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

const SEED = Number(process.env.CELLSORT_SEED ?? 1);
const SMALL = {
  ...packed(40),
  noise: 0.02,
  cues: [{ name: "food", shape: "spot", centre: [60, 0], width: 80 }],
  events: [
    {
      at: 2000,
      set: {
        adhesion: [
          [1, 0.25],
          [0.25, 2.5],
        ],
      },
    },
  ],
};

/** The minimal standard generator. */
function generator(seed) {
  let state = (seed * 2654435761) % 2147483647;
  const next = () => {
    state = (48271 * state) % 2147483647;
    return state / 2147483647;
  };
  return Object.assign(next, { of: (list) => list[Math.floor(next() * list.length)] });
}

/** Each gives false if there is nothing to do it to. */
function actions(page, random) {
  const named = (name) => page.locator(`cell-sort [name=${name}]`);
  const any = async (locator) => random.of(await locator.all());
  const press = async (name) => {
    const found = await any(page.getByRole("button", { name, disabled: false }));
    return found ? found.click() : false;
  };
  async function dragFrom([x, y]) {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 15 + 30 * random(), y + 40 * random() - 20, { steps: 3 });
    await page.mouse.up();
  }
  const aCell = async () => placeOfCell(page, Math.floor(random() * (await page.evaluate(() => el.summary().cells))));
  async function withEvents(act) {
    if ((await press(/^\d+ events?$/)) === false) return false;
    await page.getByRole("group", { name: "Events" }).waitFor();
    const time = await page.evaluate(() => el.summary().time);
    await act();
    await eventually.equal(() => page.evaluate(() => el.summary().time), time);
    await button(page, "Close the list of events").click();
  }
  return {
    async drag() {
      const name = random.of(["s", "noise", "adhesion-0-0"]);
      await slider(page, name).scrollIntoViewIfNeeded();
      await dragSlider(page, name, 0.2, 0.25 + 0.2 * random());
    },
    number: () => type(page.getByLabel("Repulsion Fr, as a number"), String(Math.round(80 + 80 * random()))),
    async behaviour() {
      await named(`${random.of(["motility", "division", "death"])}-0`).click();
    },
    size: () => named(`${random.of(["sizes", "spread"])}-0`).click(),
    dimensions: () => named("dimensions").click(),
    /** It comes after a rewind. */
    branch: () => type(page.getByLabel("Noise D, as a number"), (0.05 * random()).toFixed(3)),
    reset: () => press("Reset"),
    shuffle: () => press("Shuffle"),
    async preset() {
      await press("More");
      await button(page, random.of(["Crystal", "Chemotaxis", "Fusion", "Durotaxis"])).click();
    },
    dish: () => named("dish").selectOption(random.of(["disc", "box"])),
    count: () => type(named("cells"), String(20 + Math.floor(60 * random()))),
    start: () => named("start").selectOption(random.of(["lattice", "aggregates"])),
    rename: () => type(named("name-0"), `name ${Math.floor(1000 * random())}`),
    "add type": () => press("Add a type"),
    "remove type": () => press(/^Remove type/),
    "add cue": () => press(/^Add a (spot|ramp)/),
    "remove cue": () => press(/^Remove the cue/),
    async spot() {
      await arranged(page);
      const spot = await any(page.locator(".spot:visible"));
      return spot ? spot.press("ArrowLeft") : false;
    },
    "remove event": () => withEvents(() => press(/^Remove: /)),
    "move event": () =>
      withEvents(async () => type(await any(page.getByRole("spinbutton", { name: /^Time in/ })), "0.3")),
    async stroke() {
      await named("brush").selectOption(random.of(["0", "erase"]));
      await dragFrom(await aCell());
      await button(page, "Done").click();
    },
    cell: async () => dragFrom(await aCell()),
    async file() {
      const seed = Math.floor(1e6 * random());
      await openFile(page, "mine.json", JSON.stringify({ ...SMALL, seed }));
      await page.waitForFunction((seed) => el.scenario.seed === seed, seed);
    },
    pin: () => press(/^Pin this run/),
    "make live": () => press("Make live"),
  };
}

/** All that a reload must bring back. */
async function everything(page) {
  await arranged(page);
  const rest = await page.evaluate(() => {
    const texts = (selector) => [...el.shadowRoot.querySelectorAll(selector)].map((it) => it.textContent);
    const timeline = el.shadowRoot.querySelector("[name=timeline]").getAttribute("aria-valuetext");
    const { centre, span } = el.view();
    return {
      series: el.series(),
      speed: el.speed,
      centre,
      span,
      timeline,
      pinned: texts(".twin-label, .pinned-reading"),
    };
  });
  return { experiment: await experimentOf(page), plots: await plotsOf(page), ...rest };
}

/** A swap with a pinned run that is just like the live one is a step that cannot be seen, and is passed over. */
async function walk(page, keys, expected) {
  for (const [index, wanted] of expected.entries()) {
    const from = await experimentOf(page);
    let now = from;
    const isOnTheWay = () => now.pinned && [from, wanted].some((it) => isDeepStrictEqual(now.recording, it.recording));
    for (let tries = 0; tries === 0 || (tries < 3 && isOnTheWay()); tries++) {
      await page.locator("cell-sort .themed").press(keys);
      now = await experimentOf(page);
      if (isDeepStrictEqual(now, wanted)) break;
    }
    assert.deepEqual(now, wanted, `${keys}, ${index + 1} of ${expected.length}`);
  }
}

test("100 random actions are undone and redone to the bit, and reloads among them change nothing", async (t) => {
  // Shuffle's seeds are to be the same each time too.
  const prepare = (page) =>
    page.addInitScript(() => {
      let count = 0;
      crypto.getRandomValues = (bytes) => bytes.fill(++count);
    });
  const [page, random] = [await openSimulator(t, { ...PAUSED, prepare }), generator(SEED)];
  const [all, made] = [actions(page, random), {}];
  await page.evaluate((scenario) => el.load(scenario), SMALL);
  let deck = [];
  for (let round = 0; round < 5; round++) {
    await unfold(page);
    const earlier = [];
    while (earlier.length < 20) {
      if (deck.length === 0)
        deck = Object.keys(all)
          .map((kind) => [random(), kind])
          .sort()
          .map(([, kind]) => kind);
      // Some kinds are seldom possible, and so are tried more often until they have been.
      const missed = Object.keys(all).filter((kind) => !made[kind] && !deck.includes(kind));
      const kind = missed.length > 0 && random() < 0.5 ? random.of(missed) : deck.pop();
      if (random() < 0.6) await page.evaluate((seconds) => el.runTo(el.summary().time + seconds), 900 * random());
      if (random() < 0.2 || kind === "branch")
        await page.evaluate((share) => el.rewind(share * el.summary().time), random());
      const before = await experimentOf(page);
      const outcome = await all[kind]();
      if (outcome === false || isDeepStrictEqual(await experimentOf(page), before)) continue;
      earlier.push(before);
      made[kind] = (made[kind] ?? 0) + 1;
    }
    const last = await experimentOf(page);
    await walk(page, "Control+z", earlier.toReversed());
    await walk(page, "Control+Shift+Z", [...earlier.slice(1), last]);

    await page.evaluate(
      (share) => el.runTo(el.summary().time + 600).then(() => el.rewind(share * el.summary().time)),
      random(),
    );
    await page.locator(`[name=plot-${random.of(["size", "clusters", "energy"])}]`).click();
    if (round % 2) await button(page, "Zoom out").click();
    await page.waitForFunction(() => !el.shadowRoot.querySelector(".twin-label")?.textContent.includes(","));
    const before = await eventually(async () => {
      const [first, second] = [await everything(page), await everything(page)];
      assert.deepEqual(first, second);
      return first;
    });
    await reload(page);
    await eventually.deepEqual(() => everything(page), before);
    await button(page, "Fit to view").click();
  }
  t.diagnostic(JSON.stringify(made));
  assert.deepEqual(Object.keys(made).sort(), Object.keys(all).sort());
});

test("the last 200 actions can be undone, and further ones take no more memory", async (t) => {
  const page = await openSimulator(t, { ...PAUSED, prepare: exposeMemory });
  await page.evaluate((scenario) => el.load(scenario), packed(200));
  const session = await page.context().newCDPSession(page);
  async function megabytesAfter(count) {
    await page.evaluate(async (count) => {
      for (let k = 1; k <= count; k++) {
        await el.runTo(el.summary().time + 3);
        if (k % 10) el.adjust({ repulsion: 100 + k });
        else await el.reset();
      }
    }, count);
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return (usedSize + (await page.evaluate(() => memory.buffer.byteLength))) / 1e6;
  }
  const [first, second] = [await megabytesAfter(220), await megabytesAfter(220)];
  t.diagnostic(`${first} MB, and then ${second} MB`);
  assert.ok(second < 64 && second - first < 2);
  const steps = await page.evaluate(async () => {
    let count = 0;
    for (; el.shadowRoot.querySelector(".undo button").ariaDisabled !== "true"; count++) await el.undo();
    return count;
  });
  assert.equal(steps, 200);
});
