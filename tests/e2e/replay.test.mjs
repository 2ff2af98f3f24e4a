// Whatever a user does to a run, a rewind, a link and an export give the very cells that they saw.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, cells, openFile, slider } from "./harness/controls.mjs";
import { frames, holdClock, openSimulator, packed, placeOfCell } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { command, run, scratch } from "./harness/node.mjs";
import { press, saved, stoppedAt } from "./harness/steps.mjs";

const PLACES = { "in the frame": 300, "in the worker": 2200 };
const SLIDERS = ["repulsion", "noise", "s", "adhesion-0-0", "adhesion-0-1"];

/** Park and Miller's generator. */
function seeded(seed) {
  let state = seed;
  return (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}

async function playingAt(t, count, speed) {
  const page = await openSimulator(t);
  const scenario = { ...packed(count), noise: count < 1000 ? 0.03 : 0 };
  await page.evaluate((scenario) => el.load(scenario), scenario);
  await page.evaluate((speed) => Object.assign(el, { speed }).play(), speed);
  return page;
}

async function stroke(page, from, to, steps) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps });
  await page.mouse.up();
}

/** A place within a part of the page, by its shares of the width and height. */
async function within(locator, across, down = 0.5) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return [x + across * width, y + down * height];
}

async function sharedLink(page) {
  await press(page, "Share");
  await page.getByLabel(/^Replayed to/).check();
  return page.locator("#share-link").inputValue();
}

for (const [place, count] of Object.entries(PLACES)) {
  test(`random changes on a slow machine replay from their link, ${place}`, async (t) => {
    const [page, random] = [await playingAt(t, count, 900), seeded(count)];
    await page.getByText("Cells, types, start and seed").click();
    const [picture, brush] = [page.locator(".picture canvas"), page.locator("[name=brush]")];
    const timeline = page.getByRole("slider", { name: "Timeline" });
    const spot = () => within(picture, random(0.3, 0.7), random(0.3, 0.7));
    const pick = (list) => list[Math.floor(random(0, list.length))];
    const actions = {
      async slide() {
        const input = slider(page, pick(SLIDERS));
        await stroke(page, await within(input, random(0.3, 0.6)), await within(input, random(0.3, 0.6)), 4);
      },
      async drag() {
        const from = await placeOfCell(page, Math.floor(random(0, count / 2)));
        await stroke(page, from, await spot(), 4);
      },
      async paint() {
        await brush.selectOption(pick(["0", "1", "erase"]));
        await stroke(page, await spot(), await spot(), 3);
        await brush.selectOption("");
      },
      async rewind() {
        await stroke(page, await within(timeline, random(0.8, 0.9)), await within(timeline, random(0.85, 0.98)), 2);
      },
    };

    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    for (let turn = 0; turn < 12; turn++) {
      // One of each comes last, so that no branch drops them all.
      await actions[["rewind", "slide", "drag", "paint"][turn - 8] ?? pick(Object.keys(actions))]();
      await page.evaluate((plays) => (plays ? el.play() : el.pause()), turn > 7 || random() < 0.7);
    }
    await session.send("Emulation.setCPUThrottlingRate", { rate: 1 });

    const link = await sharedLink(page);
    const seen = await page.evaluate(() => ({ summary: el.summary(), recording: el.recording() }));
    const kinds = new Set(seen.recording.events.flatMap(Object.keys));
    assert.ok(kinds.has("set") && kinds.has("move") && (kinds.has("add") || kinds.has("remove")), [...kinds].join());
    const start = await cells(page);

    const elsewhere = await stoppedAt(await open(t, link, { browser: "firefox" }), seen.summary.time);
    assert.deepEqual(elsewhere.cells, start);
    const out = join(scratch(t), "end.json");
    assert.deepEqual(JSON.parse(run(command(), ["run", link, "--out", out])), seen.summary);
    assert.deepEqual(JSON.parse(readFileSync(out, "utf8")).start, start);
  });

  test(`a rewind shows the cells, measures and settings that were shown, ${place}`, async (t) => {
    const page = await playingAt(t, count, 3600);
    const differing = await page.evaluate(async () => {
      const shown = new Map();
      const look = () => JSON.stringify([el.state(), el.summary()]);
      el.addEventListener("measure", ({ detail }) => shown.set(detail.time, look()));
      const measures = async (more) => {
        for (const wanted = shown.size + more; shown.size < wanted; ) await new Promise(requestAnimationFrame);
      };
      await measures(3);
      el.adjust({ repulsion: 70, noise: 0.02 });
      await measures(5);
      el.pause();
      await el.runTo(el.summary().time + 3600);
      // At the time of the change itself, the cells were seen under both settings.
      const moments = [...shown].filter(([time]) => time !== el.recording().events[0].at).slice(0, 12);
      const wrong = [];
      for (const [time, seen] of [...moments.reverse(), ...moments.reverse()]) {
        await el.rewind(time);
        if (look() !== seen) wrong.push(time);
      }
      return { wrong, enough: moments.length > 6 };
    });
    assert.deepEqual(differing, { wrong: [], enough: true });
    await assert.rejects(
      page.evaluate(() => el.rewind(1e8)),
      /has only reached/,
    );
    await assert.rejects(
      page.evaluate(() => el.rewind(-1)),
      /from 0 up/,
    );
  });
}

test("a recording that is read while the worker steps is the one that runs", async (t) => {
  const page = await playingAt(t, PLACES["in the worker"], 36_000);
  await page.waitForFunction(() => el.summary().time > 0);
  const { recording, time } = await page.evaluate(async () => {
    let recording;
    for (const repulsion of [90, 80, 70]) {
      await new Promise(requestAnimationFrame);
      el.adjust({ repulsion });
      recording = el.recording();
    }
    el.pause();
    const time = el.summary().time + 36_000;
    await el.runTo(time);
    return { recording, time };
  });
  const summary = run(command(), ["run", "-", "--until", `${time}s`], { input: JSON.stringify(recording) });
  assert.deepEqual(JSON.parse(summary), await page.evaluate(() => el.summary()));
});

test("a drag is thinned as it is made, so that three dozen fit a link", async (t) => {
  const page = await playingAt(t, 100, 3600);
  await holdClock(page);
  const from = await placeOfCell(page, 50);
  await page.mouse.move(...from);
  await page.mouse.down();
  for (let step = 1; step <= 120; step++) {
    await page.mouse.move(from[0] + 150 * Math.sin(step / 9), from[1] + 150 * Math.sin(step / 13));
    await page.evaluate(() => (window.now += 1000 / 60));
    await frames(page, 1);
  }
  await page.mouse.up();
  const link = await sharedLink(page);
  const { events } = await page.evaluate(() => el.recording());
  assert.ok(events.length > 5 && events.length < 3 + 2 / 0.15, `${events.length} in two seconds`);
  // A drag of a second has seven events. The scenario without any takes under 300 characters.
  const perEvent = (link.split("v1=")[1].length - 220) / events.length;
  assert.ok(36 * 7 * perEvent < 7700, `${perEvent} characters for each`);
});

test("a knock-down is handed on in every form, and comes back from every export", async (t) => {
  const page = await openSimulator(t);
  const adhesion = [
    [1.1, 1.4],
    [1.4, 1.1],
  ];
  await page.evaluate(async (adhesion) => {
    el.setAttribute("preset", "fusion");
    await el.ready;
    await el.runTo(6000);
    el.adjust({ adhesion });
    await el.runTo(7000);
  }, adhesion);
  const [seen, recording] = [await cells(page), await page.evaluate(() => el.recording())];
  assert.deepEqual(recording.events, [{ at: 6000, set: { adhesion } }]);
  const settings = await page.evaluate(() => el.scenario);
  assert.deepEqual([settings.adhesion, settings.events], [adhesion, undefined]);

  await sharedLink(page);
  const folder = scratch(t);
  writeFileSync(join(folder, "offline.html"), (await saved(page, "Offline page")).bytes);
  const iframe = (await page.locator("#share-iframe").inputValue()).match(/src="(.*?)"/)[1].replaceAll("&amp;", "&");
  for (const url of [iframe, `file://${folder}/offline.html`]) {
    assert.deepEqual((await stoppedAt(await open(t, url), 7000)).cells, seen);
  }
  await eventually.ok(async () =>
    (await page.locator("#share-element").inputValue()).includes(JSON.stringify(recording)),
  );
  await page.getByLabel("These settings, from the start").check();
  assert.deepEqual(JSON.parse((await saved(page, "Scenario file")).bytes), settings);
  await press(page, "Close");

  await press(page, "Export");
  const files = {};
  for (const name of ["PNG", "SVG", "Time series as CSV", "Trajectory as CSV", "Cells as CSV", "Trajectory as XYZ"]) {
    files[name] = await saved(page, name);
  }
  await press(page, "Close");
  const { "Trajectory as XYZ": xyz, ...carriers } = files;
  for (const [kind, { name, bytes }] of Object.entries(carriers)) {
    await button(page, "Crystal").click();
    await openFile(page, name, bytes);
    await page.waitForFunction(() => el.scenario.events);
    await eventually.deepEqual(() => page.evaluate(() => el.scenario), recording, kind);
    assert.deepEqual((await stoppedAt(page, 7000)).cells, seen, kind);
  }

  // The command makes the same files, from an export.
  writeFileSync(join(folder, "picture.png"), files.PNG.bytes);
  const flags = ["--every", "1min", "--trajectory", "cells.xyz", "--series", "series.csv"];
  run(command(), ["run", "picture.png", ...flags], { cwd: folder });
  assert.equal(readFileSync(join(folder, "cells.xyz"), "utf8"), String(xyz.bytes));
  const series = String(files["Time series as CSV"].bytes).replace(/,(scenario|".*")?,[^,\n]*,[^,\n]*$/gm, "");
  assert.equal(readFileSync(join(folder, "series.csv"), "utf8"), series);
});

test("ASE reads a trajectory in which cells come and go, and its last frame is the end of the run", (t) => {
  const [cwd, scenario] = [scratch(t), JSON.parse(readFileSync("tests/fixtures/events-v2.json", "utf8"))];
  scenario.events.push({ at: 3100, remove: { shape: "disc", radius: 1e6 } }, { ...scenario.events[0], at: 3400 });
  const flags = ["--until", "3500s", "--every", "5min", "--trajectory", "run.xyz", "--out", "end.json"];
  run(command(), ["run", "-", ...flags], { cwd, input: JSON.stringify(scenario) });
  const script = `
import ase.io, json
frames = ase.io.read("run.xyz", ":")
x, y, _ = frames[-1].positions.T.tolist()
last = {"x": x, "y": y} | {name: frames[-1].arrays[name].tolist() for name in ["type", "id", "parent", "radius"]}
print(json.dumps([[float(frame.info["Time"]) for frame in frames], len(frames[-2]), last]))`;
  const [times, emptied, last] = JSON.parse(run(process.env.CELLSORT_PYTHON, ["-c", script], { cwd }));
  assert.deepEqual([times, emptied], [[...Array.from({ length: 12 }, (_, frame) => 300 * frame), 3500], 0]);
  const { start, diameter } = JSON.parse(readFileSync(join(cwd, "end.json"), "utf8"));
  const { x, y, type, id } = start;
  assert.deepEqual(last, { x, y, type, id, parent: id.map(() => -1), radius: id.map(() => diameter / 2) });
});
