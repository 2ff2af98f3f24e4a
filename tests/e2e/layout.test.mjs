// The simulator at every size: in a frame, on the site, and in the flow of a host's page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, recordClicks } from "./harness/audit.mjs";
import { button, PAUSED, slider, verdictOf } from "./harness/controls.mjs";
import { arranged, openHost, openSimulator } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { BROWSERS, host, open, site } from "./harness/index.mjs";
import { playing, press } from "./harness/steps.mjs";

const NAMES = [
  "E-cadherin high",
  "E-cadherin low",
  "上皮細胞",
  "N-cadherin, knocked down at the start",
  "mint",
  "olive",
];
const SIX = {
  types: NAMES.map((name) => ({ name, count: 20 })),
  adhesion: NAMES.map(() => NAMES.map(() => 1)),
  start: { shape: "disc", radius: 100 },
};

// Both sides of every width and height at which the plan changes, and sizes between them.
const WIDTHS = [320, 390, 521, 522, 600, 681, 682, 760, 900, 1024, 1121, 1122, 1366, 1920];
const HEIGHTS = [400, 450, 521, 522, 560, 700, 1080];
const GRID = WIDTHS.flatMap((width) => HEIGHTS.map((height) => ({ width, height })));

/** Clicks with the mouse on each control that is in view. The frame's corner is at `offset` in the page. */
async function check(page, frame, label, offset = [0, 0]) {
  const targets = await eventually(async () => {
    const { faults, targets } = await frame.evaluate(audit);
    assert.deepEqual(faults, [], label);
    return targets;
  });
  const session = await page.context().newCDPSession(page);
  const events = targets.flatMap(({ at: [x, y] }) =>
    ["mousePressed", "mouseReleased"].map((type) => ({ type, x: x + offset[0], y: y + offset[1] })),
  );
  await Promise.all(
    events.map((event) => session.send("Input.dispatchMouseEvent", { ...event, button: "left", clickCount: 1 })),
  );
  await session.detach();
  const names = targets.map(({ name }) => name);
  assert.ok(names.length >= 7, label);
  assert.deepEqual(await frame.evaluate(() => clicked.splice(0)), names, label);
}

const PLACES = {
  "a frame": { sizes: GRID, open: (t) => open(t, "embed.html", PAUSED) },
  "the site": { sizes: GRID, open: (t) => openSimulator(t, PAUSED) },
  "a host's page": {
    sizes: GRID.filter((_, index) => index % 3 === 0),
    open: (t) => openHost(t, '<cell-sort></cell-sort><div style="height: 2000px"></div>', PAUSED),
  },
};

for (const [place, { sizes, open }] of Object.entries(PLACES)) {
  for (const [types, scenario] of Object.entries({ two: {}, six: SIX })) {
    test(`in ${place} of any size, with ${types} types, nothing overlaps and every control takes a click`, async (t) => {
      const page = await open(t);
      await page.$eval("cell-sort", (simulator, scenario) => simulator.load(scenario), scenario);
      await slider(page, "noise").press("ArrowRight");
      if (types === "six") await page.getByText("Cells, types, start and seed").click();
      await page.evaluate(recordClicks);
      for (const size of sizes) {
        await page.setViewportSize(size);
        await check(page, page, `${size.width} × ${size.height}`);
      }
    });
  }
}

test("with every behaviour on for six types, nothing overlaps and every control takes a click", async (t) => {
  const page = await open(t, "embed.html", PAUSED);
  const behaviours = { motility: { speed: 0.01, persistence: 60 }, division: { cycle: 1e5 }, lifetime: 1e5 };
  await page.$eval("cell-sort", (simulator, scenario) => simulator.load(scenario), {
    ...{ ...SIX, types: SIX.types.map((type) => ({ ...type, ...behaviours })), dish: { shape: "disc", radius: 200 } },
    // Its handle is off the middle, where the audit looks for the cells.
    cues: [{ name: NAMES[0], shape: "spot", centre: [0, 120], width: 50 }],
  });
  await page.evaluate(recordClicks);
  for (const size of GRID.filter((_, index) => index % 15 === 0)) {
    await page.setViewportSize(size);
    await check(page, page, `${size.width} × ${size.height}`);
  }
});

test("Share's own iframe works in a course page's column", async (t) => {
  const teacher = await openSimulator(t);
  await press(teacher, "Share");
  const snippet = await teacher.locator("#share-iframe").inputValue();
  await teacher.close();
  for (const width of [360, 700, 800, 900, 1050]) {
    const page = await open(
      t,
      await host(t, { "index.html": `<!doctype html><main style="width: ${width}px">${snippet}</main>` }),
    );
    const frame = await (await page.$("iframe")).contentFrame();
    await playing(frame);
    await button(frame, "Pause").click();
    await eventually.equal(() => frame.$eval("cell-sort", (simulator) => simulator.playing), false);
    await frame.evaluate(recordClicks);
    await check(page, frame, `a column of ${width} px`, [8, 8]);
    await page.close();
  }
});

for (const browser of BROWSERS.filter((name) => name !== "chromium")) {
  test(`frames of many sizes hold in ${browser}`, async (t) => {
    const html = `<!doctype html><body style="margin: 0"><iframe src="${site.url}embed.html" style="border: 0"></iframe>`;
    const viewport = { width: 1400, height: 900 };
    const page = await open(t, await host(t, { "index.html": html }), { browser, viewport });
    const frame = await (await page.$("iframe")).contentFrame();
    await frame.waitForFunction(() => Boolean(document.querySelector("cell-sort")?.canvas));
    await frame.evaluate(() => document.querySelector("cell-sort").pause());
    for (const size of GRID.filter(({ width, height }, index) => index % 5 === 0 && width < 1400 && height < 800)) {
      await page.evaluate((size) => void Object.assign(document.querySelector("iframe"), size), size);
      await frame.waitForFunction(`innerWidth === ${size.width} && innerHeight === ${size.height}`);
      await eventually.deepEqual(
        async () => (await frame.evaluate(audit)).faults,
        [],
        `${size.width} × ${size.height}`,
      );
    }
  });

  test(`an element of its own height fits the window in ${browser}`, async (t) => {
    const html = `<!doctype html><cell-sort autoplay="false"></cell-sort><script src="${site.url}embed.js"></script>`;
    const page = await open(t, await host(t, { "index.html": html }), {
      browser,
      viewport: { width: 1300, height: 640 },
    });
    for (const width of [390, 800, 1200]) {
      await page.evaluate((width) => void Object.assign(document.body.style, { width: `${width}px` }), width);
      await eventually.deepEqual(async () => (await page.evaluate(audit)).faults, [], `${width} px`);
    }
  });
}

test("a height or a greatest height that the host sets is kept, and any choice of parts fits it", async (t) => {
  const page = await openHost(t, "<cell-sort></cell-sort>", PAUSED);
  for (const style of ["height: 420px", "max-height: 420px"].flatMap((rule) => [
    `${rule}; width: 400px`,
    `${rule}; width: 900px`,
  ])) {
    for (const [controls, plots] of [
      ["all", "all"],
      ["play", "all"],
      ["play speed", "none"],
      ["play s", "energy"],
    ]) {
      await page.evaluate(
        (attributes) => {
          for (const [name, value] of Object.entries(attributes)) el.setAttribute(name, value);
        },
        { style, controls, plots },
      );
      await eventually.deepEqual(
        async () => (await page.evaluate(audit)).faults,
        [],
        `${style}, ${controls}, ${plots}`,
      );
      await eventually.ok(() => page.evaluate(() => el.offsetHeight <= 420 && el.scrollHeight <= el.offsetHeight));
    }
  }
});

test("the verdict keeps its height, so that no slider moves from under the pointer", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const heap = { ...SIX, s: 2, start: { shape: "disc", radius: 30 } };
  const unequal = {
    adhesion: [
      [1, 2],
      [0, 1],
    ],
  };
  const mixing = {
    adhesion: [
      [0.25, 4],
      [4, 0.25],
    ],
  };
  const few = { types: [{ name: "a", count: 3 }], adhesion: [[4]], start: { shape: "lattice", spacing: 21 } };
  const scenarios = [
    {},
    { repulsion: 85 },
    { s: 0.25, repulsion: 50 },
    { repulsion: 20 },
    { s: 2 },
    heap,
    unequal,
    mixing,
    few,
  ];
  for (const width of [320, 390, 525, 700, 1366]) {
    await page.setViewportSize({ width, height: 450 });
    await arranged(page);
    const heights = new Set();
    for (const scenario of scenarios) {
      await page.evaluate((one) => el.load(one).then(() => el.runTo(one.types ? 3600 : 0)), scenario);
      heights.add((await verdictOf(page).boundingBox()).height);
    }
    assert.equal(heights.size, 1, `${[...heights]} at ${width} px`);
  }
});
