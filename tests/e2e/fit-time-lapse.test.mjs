// A time lapse in the Fit tab, from its table to the simulator on the experiment's clock.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { button, downloaded, drop, openTab, simulated, text, waitForCells } from "./harness/fit.mjs";
import { command, run, scratch } from "./harness/node.mjs";

const [CELLS, MASS, NOISE] = [300, 0.0006, 0.023];

/** The rows of a trajectory with frames 5 min apart, but for the first, in which the cells form a lattice. */
function film(cwd) {
  const scenario = {
    types: [{ name: "cell", count: CELLS }],
    adhesion: [[2]],
    mass: MASS,
    noise: NOISE,
    start: { shape: "lattice", spacing: 19 },
  };
  writeFileSync(join(cwd, "s.json"), JSON.stringify(scenario));
  run(command(), ["run", "s.json", "--until", "65min", "--every", "5min", "--trajectory", "t.csv"], { cwd });
  const rows = readFileSync(join(cwd, "t.csv"), "utf8").trim().split("\n");
  return rows.map((row) => row.split(",")).filter(([time]) => time >= 1800);
}

test("counted frames ask for their interval, and then give the command's pace", async (t) => {
  const cwd = scratch(t);
  const rows = film(cwd);
  const csv = (header, unit) => [header, ...rows.map(([time, id, x, y]) => [time / unit, id, x, y])].join("\n");
  writeFileSync(join(cwd, "film.csv"), csv("frame,track,x,y", 300));
  const page = await openTab(t);
  await drop(page, "film.csv", csv("frame,track,x,y", 300));
  await text(page, "give the time between frames").waitFor();

  const box = page.getByLabel("Time between frames");
  await box.fill("5");
  await box.press("Enter");
  await text(page, "needs its unit").waitFor();
  await box.fill("5 min");
  await box.press("Enter");
  await page.getByRole("heading", { name: "Inference from film.csv, a time lapse" }).waitFor();
  await page.getByRole("heading", { name: "How far the cells move" }).waitFor();
  const json = await downloaded(page, "Download JSON", ".fit-answer");
  assert.equal(json.text, run(command(), ["infer", "film.csv", "--interval", "5min"], { cwd }));
  const { mass, mass_interval: ends } = JSON.parse(json.text);
  assert.ok(ends[0] < MASS && MASS < ends[1], `${ends}`);

  await page.reload();
  assert.deepEqual(await downloaded(page, "Download JSON", ".fit-answer"), json);
  assert.equal(await box.inputValue(), "5 min");
  await button(page, "Open in the simulator").click();
  await waitForCells(page, CELLS);
  assert.ok(Math.abs((await simulated(page)).mass / mass - 1) < 0.01);

  await page.goBack();
  await drop(page, "timed.csv", csv("time (min),track,x,y", 60));
  await text(page, "follows them as a time lapse").waitFor();
  await eventually.equal(() => box.getAttribute("placeholder"), "5 min, as read");
});
