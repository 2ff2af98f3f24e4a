// Taxis, crawling, walls, division and death in the page: their picture, their controls and their record.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, cells, dragSlider, PAUSED, settings, slider, type, verdictOf } from "./harness/controls.mjs";
import { arranged, holdClock, openHost, openSimulator, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { command, run, scratch } from "./harness/node.mjs";
import { press, saved, stoppedAt } from "./harness/steps.mjs";
import { fingerOn, PHONE } from "./harness/touch.mjs";

const { events, ...LIVELY } = JSON.parse(readFileSync("tests/fixtures/behaviours-v2.json", "utf8"));
const CROWDING = { max_contacts: 5, lifetime: 72_000 };
const OTHERS = { crowding: CROWDING, diameter: 20, diameter_spread: 0 };
const SECTIONS = ["sizes", "spread", "taxis", "motility", "division", "death", "crowding", "cues", "dish"];

/** One type, packed. */
const colony = (count, behaviours) => ({
  types: [{ name: "cell", count, ...behaviours }],
  adhesion: [[1]],
  start: { shape: "lattice", spacing: 21 },
});

async function showing(t, scenario, options) {
  const page = await openSimulator(t, { ...PAUSED, ...options });
  await page.evaluate((scenario) => el.load(scenario), scenario);
  await arranged(page);
  return page;
}

const handle = (page) => page.getByRole("button", { name: /^Move the spot/ });
const box = (page, name) => slider(page, name).locator("+ input");
const shownSections = (page) =>
  page.locator(".addition:visible").evaluateAll((all) => all.map((section) => section.dataset.controls));
const passes = (page, seconds) =>
  page.evaluate(async (seconds) => {
    for (const end = el.summary().time + seconds; el.summary().time < end; ) await new Promise(requestAnimationFrame);
  }, seconds);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

test("the first screen has no new control, and a list of controls shows only what it names", async (t) => {
  const page = await openSimulator(t, PAUSED);
  assert.deepEqual(await shownSections(page), []);
  assert.equal(await page.locator('.additions:visible, [data-plots="counts"]:visible, .spot').count(), 0);
  await page.getByText("Cells, types, start and seed").click();
  await eventually.deepEqual(() => shownSections(page), SECTIONS);
  await page.getByText("Cells, types, start and seed").click();

  await page.evaluate((scenario) => el.load(scenario), colony(5, { lifetime: 1e5 }));
  await eventually.deepEqual(() => shownSections(page), ["death"]);
  await eventually.ok(() => page.locator('[data-plots="counts"]').isVisible());
  for (const behaviours of [
    {},
    { lifetime: 1e5 },
    { division: { cycle: 1e5 } },
    { motility: LIVELY.types[0].motility },
  ]) {
    await page.evaluate((it) => el.load({ ...it, start: { shape: "shell", spacing: 21 } }), colony(5, behaviours));
    await eventually.equal(() => button(page, "Shuffle").isEnabled(), Object.keys(behaviours).length > 0);
  }

  const scenario = JSON.stringify({ ...LIVELY, types: LIVELY.types.map((kind) => ({ ...kind, ...OTHERS })) });
  const embed = await openHost(
    t,
    `<cell-sort scenario='${scenario}' controls="verdict play" plots="energy"></cell-sort>`,
  );
  assert.equal(await embed.locator('.additions:visible, [data-plots="counts"]:visible, .spot:visible').count(), 0);
  await eventually.match(() => verdictOf(embed).innerText(), /a wall, taxis and growth/);
  for (const name of SECTIONS) {
    await embed.evaluate((name) => el.setAttribute("controls", name), name);
    await eventually.deepEqual(() => shownSections(embed), [name]);
  }
});

test("a run with a moved slider and a dragged spot rewinds to what was shown, and replays from its link", async (t) => {
  const page = await showing(t, LIVELY);
  await page.evaluate(() => {
    window.shown = new Map();
    el.addEventListener("measure", ({ detail }) => shown.set(detail.time, JSON.stringify(el.state())));
    Object.assign(el, { speed: 900 }).play();
  });
  await passes(page, 300);
  await dragSlider(page, "motility-speed-0", 0.2, 0.6);
  // Changes at one time make one event. So the slider's last, which may be held back, gets its time before the drag.
  await page.evaluate(() => el.recording());
  await passes(page, 100);
  const [x, y] = await middleOf(handle(page));
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (const [right, down] of [
    [-60, 0],
    [-60, 90],
  ]) {
    await page.mouse.move(x + right, y + down, { steps: 4 });
    // A rest that would end the mark of a slider.
    await passes(page, 800);
  }
  await page.mouse.up();
  await passes(page, 300);
  await eventually(async () => {
    const [u, v] = await middleOf(handle(page));
    assert.ok(Math.hypot(u - x + 60, v - y - 90) < 2, `the handle is at ${u - x}, ${v - y}`);
  });

  await press(page, "Pause");
  await press(page, "Share");
  await page.getByLabel(/^Replayed to/).check();
  const link = await page.locator("#share-link").inputValue();
  await page.keyboard.press("Escape");
  const [summary, state] = await page.evaluate(() => [el.summary(), el.state()]);
  assert.ok(state.types[0].motility.speed > 0.02 && summary.cells !== 100);
  assert.deepEqual([state.start.heading.length, state.start.age.length], [summary.cells, summary.cells]);
  await page.getByRole("button", { name: /events/ }).click();
  await eventually.equal(() => page.getByText(/^scent centre \(50, 40\) µm → /).count(), 1);
  await eventually.equal(() => page.getByText(/^scent centre/).count(), 1);

  assert.deepEqual((await stoppedAt(await open(t, link), summary.time)).cells, state.start);
  const out = join(scratch(t), "end.json");
  assert.deepEqual(JSON.parse(run(command(), ["run", link, "--out", out])), summary);
  assert.deepEqual(JSON.parse(readFileSync(out, "utf8")), state);

  const { compared, differing } = await page.evaluate(async () => {
    // A change replaces what was shown at its own time.
    const changed = el.recording().events.map((event) => event.at);
    const moments = [...shown].filter(([time]) => !changed.includes(time)).reverse();
    const differing = [];
    for (const [time, state] of moments) {
      await el.rewind(time);
      if (JSON.stringify(el.state()) !== state) differing.push(time);
    }
    return { compared: moments.length, differing };
  });
  assert.ok(compared > 5);
  assert.deepEqual(differing, []);
});

test("a spot follows a finger, the arrow keys and its number boxes", async (t) => {
  const page = await showing(t, LIVELY, PHONE);
  const centre = async () => (await settings(page)).cues[1].centre;
  await (await fingerOn(page)).drag(await middleOf(handle(page)), [-40, 50]);
  const y = await eventually(async () => {
    const [x, y] = await centre();
    assert.ok(x < 20 && y < 0, `${x}, ${y}`);
    return y;
  });
  assert.equal(await page.evaluate(() => scrollY), 0);
  await handle(page).press("ArrowUp");
  await eventually.ok(async () => Math.abs((await centre())[1] - y - 20) <= 1);
  await type(page.locator("[name=cue-1-x]"), "33");
  await eventually.equal(async () => (await centre())[0], 33);
});

test("no slider and no drag takes a cell through the wall", async (t) => {
  const page = await showing(t, { ...LIVELY, types: LIVELY.types.map(({ division, lifetime, ...kind }) => kind) });
  async function check(label) {
    const { start, dish } = await page.evaluate(() => el.runTo(el.summary().time + 200).then(() => el.state()));
    const farthest = Math.max(...start.x.map((x, cell) => Math.hypot(x, start.y[cell])));
    assert.ok(start.x.length === 100 && farthest <= dish.radius, `${label}: ${farthest} of ${dish.radius} µm`);
  }
  await page.mouse.move(...(await placeOfCell(page, 0)));
  await page.mouse.down();
  await page.mouse.move(190, 100, { steps: 3 });
  await page.mouse.up();
  await check("a drag");
  await type(box(page, "dish-radius"), "80");
  for (const [name, key] of [
    ...["motility-speed-0", "motility-persistence-0", "taxis-0-0", "taxis-0-1", "cue-0-gradient-x", "noise"].map(
      (it) => [it, "End"],
    ),
    ...["taxis-1-0", "cue-1-width", "repulsion", "dish-radius"].map((it) => [it, "Home"]),
    ["repulsion", "End"],
  ]) {
    await slider(page, name).press(key);
    if (name === "dish-radius") await page.getByText("100 cells cannot fit in the dish").waitFor();
    await check(name);
  }
  await page.evaluate(() => el.reset());
  await check("a reset");
  assert.equal((await settings(page)).types[0].taxis.food, 5);
  await eventually.ok(() => page.locator("cell-sort .problem").isHidden());
});

test("behaviours, a cue and a dish can be put together from the fold, and refusals speak of the control", async (t) => {
  const page = await showing(t, colony(30));
  await page.getByText("Cells, types, start and seed").click();
  for (const name of ["motility-0", "division-0", "use-division-max-contacts-0", "death-0"])
    await page.locator(`[name=${name}]`).check();
  await press(page, "Add a spot");
  await page.locator("[name=dish]").selectOption("box");
  await page.locator("[name=start]").selectOption("dish");
  for (const [name, text, message] of [
    ["division-cycle-0", "-2", /^The cell cycle must be from .* h, but is -2\.$/],
    ["motility-speed-0", "-3", /^Crawling speed must be from 0 to .* µm\/min, but is -3\.$/],
    ["taxis-0-0", "1e9", /^Taxis must be from/],
    ["dish-size-y", "0", /^Height must be from 20 /],
  ]) {
    await type(box(page, name), text);
    await eventually.match(() => page.locator(".refusal:not(:empty)").last().innerText(), message);
    await type(box(page, name), name === "dish-size-y" ? "300" : "1.5");
  }
  await eventually(async () => {
    const { types, cues, dish, start } = await settings(page);
    assert.deepEqual(types[0], {
      ...{ name: "cell", count: 30, taxis: { spot: 1.5 }, motility: { speed: 0.025, persistence: 900 } },
      ...{ division: { cycle: 5400, max_contacts: 4 }, lifetime: 360_000 },
    });
    assert.deepEqual([cues.length, dish.size[1], start], [1, 300, { shape: "dish" }]);
  });

  await press(page, "Remove the cue spot");
  await page.locator("[name=dish]").selectOption("");
  for (const name of ["motility-0", "division-0", "death-0"]) await page.locator(`[name=${name}]`).uncheck();
  await eventually.deepEqual(async () => (await settings(page)).types, [{ name: "cell", count: 30 }]);
});

test("crowding has controls, events, refusals and an embed option, from its declaration alone", async (t) => {
  const page = await showing(t, colony(30));
  await page.getByText("Cells, types, start and seed").click();
  await page.evaluate(() => el.runTo(60));
  await page.getByLabel("Crowding, cell").check();
  await eventually.deepEqual(async () => (await settings(page)).types[0].crowding, CROWDING);
  await eventually.ok(() => page.locator('[data-plots="counts"]').isVisible());
  await type(box(page, "crowding-lifetime-0"), "0");
  await page.getByText(/^The crowded lifetime must be from .* h, but is 0\.$/).waitFor();
  await page.evaluate(() => el.runTo(7200));
  await type(box(page, "crowding-lifetime-0"), "0.1");
  await page.evaluate(() => el.runTo(14_400));
  assert.ok((await page.evaluate(() => el.summary().cells)) < 30);
  await page.getByRole("button", { name: "2 events" }).click();
  await page.getByText("cell crowded lifetime 20 h → 0.1 h").waitFor();

  // Ticked again, it has the numbers that it had.
  await page.getByLabel("Crowding, cell").uncheck();
  await page.getByLabel("Crowding, cell").check();
  await eventually.equal(() => box(page, "crowding-lifetime-0").inputValue(), "0.1");
  await press(page, "Share");
  await page.getByText("What an embed or offline page shows").click();
  await eventually.ok(() => page.getByRole("dialog").getByLabel("Crowding").isChecked());
});

test("the picture, a PNG and an SVG show the same cues, wall and headings, and name the cues", async (t) => {
  const name = "<b>&food";
  const scenario = {
    ...colony(1, { motility: { speed: 0.01, persistence: 60 } }),
    cues: [{ name, shape: "spot", centre: [40, 0], width: 15 }],
    dish: { shape: "disc", radius: 90 },
    start: { shape: "cells", x: [-40], y: [0], type: [0], heading: [Math.PI / 2] },
  };
  const page = await showing(t, scenario);
  await eventually.match(() => page.locator(".stage > .legend").innerText(), /<b>&food/);
  await press(page, "Export");
  const [png, svg] = [(await saved(page, "PNG")).bytes, (await saved(page, "SVG")).bytes];
  const points = {
    spot: [40, 0],
    open: [0, 60],
    wall: [0, -90.5],
    beyond: [100, 60],
    front: [-40, 7],
    back: [-40, -7],
  };
  const pictures = await page.evaluate(
    async ([files, points]) => {
      const { centre, span, size } = el.view();
      return Promise.all(
        [el.canvas.toDataURL(), ...files].map(async (src) => {
          const image = Object.assign(new Image(), { src });
          await image.decode();
          const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
          context.drawImage(image, 0, 0);
          const [middle, zoom] = [size.map((side) => side / 2), image.width / size[0]];
          const scale = Math.min(...size) / span;
          const colour = ([x, y]) => {
            const place = [middle[0] + scale * (x - centre[0]), middle[1] - scale * (y - centre[1])];
            return [...context.getImageData(...place.map((at) => Math.floor(zoom * at)), 1, 1).data];
          };
          return Object.fromEntries(Object.entries(points).map(([name, point]) => [name, colour(point)]));
        }),
      );
    },
    [
      [`data:image/png;base64,${png.toString("base64")}`, `data:image/svg+xml;base64,${svg.toString("base64")}`],
      points,
    ],
  );
  for (const colours of pictures) {
    const { spot, open, wall, beyond, front, back } = colours;
    const seen = [spot[1] > spot[0] + 30, open[0] === 255, wall[0] < 170, beyond[0] < 250 && beyond[0] > 220];
    assert.deepEqual([...seen, front[0] < 60, back[0] > 220], Array(6).fill(true), JSON.stringify(colours));
  }
  assert.match(svg.toString(), /&lt;b&gt;&amp;food\s*<\/text>/);
});

test("births and deaths leave the controls, the measuring and a held cell alone", async (t) => {
  const scenario = {
    ...colony(1),
    types: [
      { name: "brief", count: 300, division: { cycle: 3000 }, lifetime: 4300 },
      { name: "lasting", count: 1 },
    ],
    adhesion: [
      [1, 1],
      [1, 1],
    ],
    start: { shape: "shell", spacing: 21, core: 0 },
  };
  const page = await showing(t, scenario);
  await type(box(page, "division-cycle-0"), "-1");
  await page.mouse.move(...(await placeOfCell(page, 300)));
  await page.mouse.down();
  // The cell's index changes between the press and the first move.
  await page.evaluate(() => el.runTo(600));
  await page.mouse.move(800, 300, { steps: 2 });
  await holdClock(page);
  const { changes, measures } = await page.evaluate(async () => {
    const counts = { changes: 0, measures: 0 };
    const watcher = new MutationObserver((list) => {
      counts.changes += list.length;
    });
    watcher.observe(el.shadowRoot.querySelector(".additions"), { childList: true, subtree: true });
    el.addEventListener("measure", () => counts.measures++);
    el.play();
    for (let frame = 0; frame < 60; frame++) {
      window.now += 1000 / 60;
      await new Promise(requestAnimationFrame);
    }
    return counts;
  });
  await page.mouse.up();
  assert.equal(changes, 0);
  assert.ok(measures <= 13, `${measures} in a second`);
  const moved = await page.evaluate(() => el.recording().events.map((event) => event.move.id));
  assert.deepEqual([...new Set(moved)], [300]);
  assert.match(await page.locator(".refusal:not(:empty)").innerText(), /cell cycle/);
});

test("a run that grows large moves to a worker, and keeps its bits", async (t) => {
  const scenario = colony(1900, { division: { cycle: 40_000 } });
  const page = await showing(t, scenario);
  assert.equal(page.workers().length, 0);
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
      window.isHandedOver ||= message.order?.until > 0;
      postMessage.call(this, message);
    };
    el.play();
  });
  await passes(page, 600);
  await page.evaluate(() => el.adjust({ repulsion: 80 }));
  await page.waitForFunction(() => window.isHandedOver);
  await passes(page, 600);
  const [shown, fresh] = await page.evaluate(async () => {
    await el.runTo(el.summary().time + 3000);
    const { init, Simulation } = await import("./cellsort.js");
    await init();
    const simulation = new Simulation(el.recording());
    simulation.advance(el.summary().time);
    return [el.state(), simulation.state()];
  });
  assert.deepEqual(shown, fresh);
});

test("a tissue that dies out leaves a working page", async (t) => {
  const page = await showing(t, { ...LIVELY, types: LIVELY.types.map((kind) => ({ ...kind, lifetime: 300 })) });
  await press(page, "Play");
  await page.waitForFunction(() => el.summary().cells === 0);
  await passes(page, 3600);
  await dragSlider(page, "taxis-0-0", 0.6, 0.3);
  await page.locator(".picture canvas").press("ArrowRight");
  await page.getByText("There are no cells.").waitFor();
  await button(page, "Fit to view").click();
  await page.evaluate(() => el.pause());
  const empty = await page.evaluate(() => el.state());
  await page.evaluate(() => el.rewind(0));
  assert.equal((await cells(page)).x.length, 100);
  await page.evaluate((state) => el.load(state), empty);
  await eventually.ok(() => page.locator("cell-sort .problem").isHidden());
});

test("growth that meets the limit pauses with its cells kept, and goes on once it is switched off", async (t) => {
  const scenario = {
    ...colony(199_990, { division: { cycle: 3600 } }),
    reach: 21,
    start: { shape: "lattice", spacing: 60 },
  };
  const page = await showing(t, scenario);
  await press(page, "Play");
  const problem = page.locator("cell-sort .problem");
  await problem.waitFor();
  await eventually.match(() => problem.innerText(), /limit of 200000 cells.*cell cycle/);
  const { cells: count, time } = await page.evaluate(() => el.summary());
  assert.ok(count >= 199_990 && count <= 200_000 && !(await page.evaluate(() => el.playing)));
  await page.locator("[name=division-0]").uncheck();
  await page.evaluate((time) => el.runTo(time + 1), time);
  assert.equal(await page.evaluate(() => el.summary().time), time + 1);
  await eventually.ok(() => problem.isHidden());
});

test("a link to a late preset shows its button, and a clock of three digits keeps to one line", async (t) => {
  for (const viewport of [
    { width: 1366, height: 768 },
    { width: 1024, height: 700 },
    { width: 390, height: 664 },
  ]) {
    const page = await open(t, "#preset=growth&until=360000", { viewport });
    const time = page.locator("cell-sort .clock .time").filter({ hasText: "100 h 00 min" });
    await eventually.ok(async () => (await time.boundingBox()).height < 20);
    await eventually(async () => {
      const { x, y, width, height } = await page.getByRole("button", { name: "Growth", pressed: true }).boundingBox();
      const gallery = await page.locator("cell-sort .presets").boundingBox();
      assert.ok(x >= gallery.x - 1 && x + width <= gallery.x + gallery.width + 1, `${viewport.width}: ${x}`);
      assert.ok(y >= gallery.y - 1 && y + height <= gallery.y + gallery.height + 1, `${viewport.width}: ${y}`);
    });
  }
});
