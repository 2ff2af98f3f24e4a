// The Simulate tab, driven as a student would.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { button, cells, dragSlider, openFile, PAUSED, settings, slider, type, verdictOf } from "./harness/controls.mjs";
import { openSimulator, packed, placeOfCell, TWO_CELLS } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

test("it opens moving, and a slider dragged across F* flips the verdict without a restart", async (t) => {
  const page = await openSimulator(t);
  await page.waitForFunction(() => (el.summary().heterotypic_fraction ?? Number.NaN) < 0.35);
  await page.evaluate(() => el.addEventListener("ready", () => reportError(new Error("it restarted"))));
  await eventually.match(() => verdictOf(page).textContent(), /^H-stable ratio 40 > F\* 31\.6/);

  await dragSlider(page, "repulsion", 0.66, 0.3);
  await eventually.match(() => verdictOf(page).textContent(), /^Not H-stable/);
  await page.waitForFunction(() => (el.summary().d_min ?? Number.NaN) < 10);
  await dragSlider(page, "repulsion", 0.3, 0.7);
  await eventually.match(() => verdictOf(page).textContent(), /^H-stable/);
  await dragSlider(page, "adhesion-1-1", 0.42, 1);
  await eventually.match(() => verdictOf(page).textContent(), /^Not H-stable.*dark–dark/);
});

test("the band above F* is H-stable, with the stacking warning", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await slider(page, "s").press("End");
  await eventually.match(
    () => verdictOf(page).textContent(),
    /^H-stable ratio 40 > F\* 38\.4.*stacking threshold, 44\.9/,
  );
});

test("the matrix is mirrored until it is unlinked", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const offDiagonal = async () => (await settings(page)).adhesion.flat().slice(1, 3);
  await slider(page, "adhesion-0-1").fill("1");
  await eventually.deepEqual(() => offDiagonal(), [1, 1]);
  await page.getByLabel("Mirrored").uncheck();
  await slider(page, "adhesion-1-0").fill("2");
  await eventually.deepEqual(() => offDiagonal(), [1, 2]);
  await page.getByLabel("Mirrored").check();
  await eventually.deepEqual(() => offDiagonal(), [1, 1]);

  await button(page, "Chase").click();
  await eventually.equal(() => page.getByLabel("Mirrored").isChecked(), false);
  await button(page, "Sorting").click();
  await eventually.equal(() => page.getByLabel("Mirrored").isChecked(), true);
});

test("every control, moved at random, leaves no error", async (t) => {
  const page = await openSimulator(t);
  await page.getByText("Cells, types, start and seed").click();
  const { moved, controls, faults } = await page.evaluate(async () => {
    let seed = 2024;
    const random = () => {
      seed = (seed * 48271) % 2147483647;
      return seed / 2147483647;
    };
    const pick = (list) => list[Math.floor(random() * list.length)];
    const root = el.shadowRoot;
    const usable = (control) => control.checkVisibility() && !control.disabled && !control.closest(".files");
    const nameOf = (control) => control.name || control.ariaLabel || control.textContent;
    const all = () => [...root.querySelectorAll("input, button, select")].filter(usable);
    const [controls, moved, faults] = [all().map(nameOf), new Set(), []];
    el.addEventListener("error", ({ detail }) => faults.push(detail.message));

    // Some controls hide others, so those that have not had their turn come first half the time. The preset brings
    // back any that are still left at the end.
    const isLeft = (name) => controls.includes(name) && !moved.has(name);
    const next = (move) => {
      const unmoved = all().filter((control) => !moved.has(nameOf(control)));
      if (move < 400) return pick(move % 2 && unmoved.length > 0 ? unmoved : all());
      return unmoved.find((own) => isLeft(nameOf(own))) ?? all().find((own) => nameOf(own) === "Sorting");
    };
    for (let move = 0; move < 400 || (move < 500 && controls.some(isLeft)); move++) {
      const control = next(move);
      moved.add(nameOf(control));
      const { min, max, value } = control;
      if (control.type === "range") control.value = pick([min, max, Number(min) + (max - min) * random()]);
      else if (control.type === "number") control.value = pick(["", -1, 0, 1e99, value / 2, Number(value) + 1]);
      else if (control.type === "text") control.value = pick(["", "<b>", "=1+1", "dark"]);
      else if (control.type === "select-one")
        control.value = pick(control.name === "dish" ? ["", "disc", "box"] : ["disc", "lattice"]);
      if (["button", "checkbox"].includes(control.type)) control.click();
      else control.dispatchEvent(new Event(control.type === "range" ? "input" : "change"));

      await new Promise(requestAnimationFrame);
      await el.ready;
      const { x, y } = el.state().start;
      if (![...x, ...y, el.summary().energy].every(Number.isFinite)) faults.push(`not finite after ${nameOf(control)}`);
      for (const { textContent } of root.querySelectorAll("[role=alert]")) {
        if (/[`[_]|\bline \d|invalid type/.test(textContent)) faults.push(textContent);
      }
      if (/NaN|undefined|Infinity/.test(root.textContent)) faults.push(root.textContent);
    }
    return { moved: [...moved], controls, faults };
  });
  assert.deepEqual(faults, []);
  assert.deepEqual(
    controls.filter((name) => !moved.includes(name)),
    [],
  );
});

test("a value that is refused is named beside its box, and the run stays", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(() => el.runTo(600));
  await page.getByText("Cells, types, start and seed").click();
  const before = [await settings(page), await cells(page)];
  for (const [label, text, message] of [
    ["Nucleus softness s, as a number", "3", "Nucleus softness must be above 0"],
    ["Noise D, as a number", "", "Type a number"],
    ["Disc radius µm", "30", "use a radius of 422 or more"],
    ["Cells in all", "90000000", "must have 1 to 200000 cells in all"],
    ["Cells in all", "0.5", "Cells in all must be a whole number"],
    ["Cells of type 1", "1.5", "Cells of type 1 must be a whole number"],
    ["Adhesion reach µm", "5", "Adhesion reach must be 1.001 to 50 times the cell diameter"],
    ["Name of type 1", "dark", '"dark" is the name of another type'],
  ]) {
    await type(page.getByLabel(label), text);
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
    assert.deepEqual([await settings(page), await cells(page)], before);
  }
});

test("a comma that is typed into a box is a decimal mark", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const box = page.getByLabel("Noise D, as a number");
  await box.clear();
  await box.pressSequentially("0,05");
  await box.press("Enter");
  await eventually.equal(async () => (await settings(page)).noise, 0.05);
});

test("more cells get a larger disc, and types come and go", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.getByText("Cells, types, start and seed").click();
  await type(page.getByLabel("Cells in all"), "200");
  await eventually.deepEqual(async () => (await settings(page)).start, { shape: "disc", radius: 210, min_gap: 20 });
  for (let added = 0; added < 4; added++) await button(page, "Add a type").click();
  await eventually.ok(() => button(page, "Add a type").isDisabled());
  await button(page, "Remove type 1").click();
  await eventually(async () => {
    const { types, adhesion } = await settings(page);
    assert.deepEqual([types.length, types[0].name, adhesion[0][0]], [5, "dark", 2.5]);
  });
  await eventually.equal(async () => (await cells(page)).x.length, 500);
});

test("reset replays a run, and shuffle deals another", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const start = await cells(page);
  await button(page, "Step").click();
  await page.getByRole("timer").getByText("6 min 00 s").waitFor();
  await button(page, "Reset").click();
  await eventually.deepEqual(() => cells(page), start);
  await button(page, "Shuffle").click();
  await eventually.notDeepEqual(() => cells(page), start);
});

test("a saved state and a LAMMPS dump open, and a broken file is named", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(() => el.runTo(600));
  const state = await cells(page);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save state").click()]);
  await button(page, "Crystal").click();
  await openFile(page, "state.json", await readFile(await download.path()));
  await page.getByText("800 cells of 2 types").waitFor();
  await eventually.deepEqual(() => cells(page), state);

  await openFile(page, "<b>.json", '{"s": NaN}');
  await page.getByRole("alert").filter({ hasText: "<b>.json was not opened: s:" }).waitFor();
  assert.deepEqual(await cells(page), state);

  const dump = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id type x y\n2 2 40 0\n1 1 -40 0\n";
  await openFile(page, "end.dump", dump);
  await page.getByText("2 cells of 2 types").waitFor();
  await eventually.deepEqual(() => cells(page), TWO_CELLS.start);
});

test("a cell follows a drag at any pixel ratio, until a release outside the picture", async (t) => {
  const page = await openSimulator(t, { ...PAUSED, deviceScaleFactor: 1.5 });
  await page.evaluate((scenario) => el.load(scenario), TWO_CELLS);
  const [x, y] = await placeOfCell(page, 1);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 30, y - 80, { steps: 3 });
  await eventually(async () => {
    const [u, v] = await placeOfCell(page, 1);
    assert.ok(Math.hypot(u - x - 30, v - y + 80) < 1);
  });

  await page.mouse.move(x, 20, { steps: 3 });
  await page.mouse.up();
  const dropped = await cells(page);
  await page.mouse.move(x, y, { steps: 3 });
  assert.deepEqual(await cells(page), dropped);
  await eventually.ok(() =>
    page.evaluate(() => el.canvas.width === Math.round(1.5 * el.canvas.getBoundingClientRect().width)),
  );
});

test("the view zooms, pans and fits", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate((scenario) => el.load(scenario), TWO_CELLS);
  const view = () => page.evaluate(() => el.view());
  const [x, y] = await placeOfCell(page, 0);
  const fitted = await view();
  await button(page, "Zoom in").click();
  await eventually.equal(async () => (await view()).span.toFixed(6), (fitted.span / 1.5).toFixed(6));
  await page.mouse.move(x, y - 150);
  await page.mouse.down();
  await page.mouse.move(x + 100, y - 150, { steps: 3 });
  await page.mouse.up();
  await eventually.ok(async () => (await view()).centre[0] < -20);
  await button(page, "Fit to view").click();
  await eventually.deepEqual(() => view(), fitted);
});

test("too many neighbours are refused at the start, and pause a collapse with its cells kept", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const crowd = { ...packed(90_000), start: { shape: "disc", radius: 30 } };
  await assert.rejects(
    page.evaluate((scenario) => el.load(scenario), crowd),
    /neighbour pairs/,
  );
  assert.equal(await page.evaluate(() => el.summary().cells + el.scenario.types[0].count), 1200);

  const collapse = { ...packed(8000), s: 2, repulsion: 1, reach: 1000, start: { shape: "lattice", spacing: 24 } };
  await page.evaluate((scenario) => el.load(scenario).then(() => el.play()), collapse);
  await page.getByRole("alert").filter({ hasText: "neighbour pairs" }).waitFor();
  const { playing, x } = await page.evaluate(() => ({ playing: el.playing, x: el.state().start.x }));
  assert.ok(!playing && x.length === 8000 && x.every(Number.isFinite));
  await eventually.match(() => page.locator(".problem").textContent(), /a shorter adhesion reach or more repulsion/);
  await page.getByText("Cells, types, start and seed").click();
  await type(page.getByLabel("Adhesion reach µm"), "60");
  await eventually.ok(() => page.locator(".problem").isHidden(), "the message outlives its cause");
});

test("at 1366 × 768 the essentials are in view, and at 360 px nothing spills sideways", async (t) => {
  const page = await openSimulator(t, PAUSED);
  for (const preset of ["Sorting", "Three layers"]) {
    await button(page, preset).click();
    const essentials = [page.getByRole("application"), verdictOf(page), slider(page, "s"), page.locator(".matrix")];
    await eventually(async () => {
      for (const part of essentials) {
        const { x, y, width, height } = await part.boundingBox();
        assert.ok(x >= 0 && y >= 0 && x + width <= 1366 && y + height <= 768);
      }
    });
  }
  await page.setViewportSize({ width: 360, height: 740 });
  await page.getByText("Cells, types, start and seed").click();
  const widths = () => [document.documentElement, el.shadowRoot.firstChild].map((box) => box.scrollWidth);
  await eventually.deepEqual(() => page.evaluate(widths), [360, 360]);
});

for (const colorScheme of ["light", "dark"]) {
  test(`the ${colorScheme} picture has the colour of the surface around it`, async (t) => {
    const page = await openSimulator(t, { ...PAUSED, colorScheme });
    await eventually(async () => {
      const [canvas, surface] = await page.evaluate(() => [
        `rgb(${el.canvas.getContext("2d").getImageData(0, 0, 1, 1).data.slice(0, 3).join(", ")})`,
        getComputedStyle(el.shadowRoot.firstChild).backgroundColor,
      ]);
      assert.equal(canvas, surface);
    });
  });
}

test("a saved noisy state that is opened again draws new noise", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const types = [{ name: "free", count: 400 }];
  const free = { types, adhesion: [[0]], noise: 0.05, start: { shape: "lattice", spacing: 5000 } };
  const leg = async () => {
    const from = (await page.evaluate(() => el.state())).start.x;
    await page.evaluate(() => el.runTo(600));
    return (await page.evaluate(() => el.state())).start.x.map((x, cell) => x - from[cell]);
  };
  await page.evaluate((scenario) => el.load(scenario), free);
  const first = await leg();
  await openFile(page, "state.json", JSON.stringify(await page.evaluate(() => el.state())));
  await page.waitForFunction(() => el.summary().time === 0);
  const second = await leg();
  const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
  // The same kicks would give 1. The standard error is 0.05.
  assert.ok(Math.abs(dot(first, second) / dot(first, first)) < 0.2);
});

test("a dump that is not flat opens in space with a note, and a picture is named as one", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate(() => {
    window.errors = 0;
    el.addEventListener("error", () => window.errors++);
  });
  await openFile(page, "end.dump", await readFile("tests/cases/three-d.dump", "utf8"));
  await page.getByText("These cells lie in space").waitFor();
  await eventually.deepEqual(() => page.evaluate(() => [el.summary().cells, window.errors]), [8, 0]);
  await openFile(page, "cells.gif", "GIF89a");
  await page.getByText("it is a GIF image").waitFor();
});
