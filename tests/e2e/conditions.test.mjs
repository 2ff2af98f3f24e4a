// The Fit tab's comparison of conditions.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { assertAccessible, button, downloaded, drop, gateJobs, openTab, text } from "./harness/fit.mjs";
import { command, run, scratch } from "./harness/node.mjs";

const CARD = ".fit-comparison";
const sentence = (page) => page.locator(`${CARD} .fit-finding`).textContent();

/** Three colonies whose types sort, and three whose types are alike. */
function experiment(t) {
  const out = join(scratch(t), "end.json");
  const colony = (condition, unlike, seed) => {
    const types = ["A", "B"].map((name) => ({ name, count: 150 }));
    const adhesion = [0, 1].map((p) => [0, 1].map((q) => (p === q ? 2.2 : unlike)));
    const input = JSON.stringify({ types, adhesion, seed, noise: 0.07, start: { shape: "lattice", spacing: 20 } });
    run(command(), ["run", "-", "--until", "4h", "--out", out], { input });
    const { x, y, type } = JSON.parse(readFileSync(out, "utf8")).start;
    return x.map((_, k) => [x[k].toFixed(2), y[k].toFixed(2), "AB"[type[k]], condition, seed]);
  };
  const rows = [1, 2, 3].flatMap((seed) => [...colony("<b>kd", 2.2, seed), ...colony("ctrl", 0.8, 3 + seed)]);
  return ["x,y,type,condition,replicate", ...rows].join("\n");
}

test("conditions are compared as the command does, and a reload keeps the answer", async (t) => {
  const [table, cwd] = [experiment(t), scratch(t)];
  const page = await openTab(t, { prepare: (page) => page.addInitScript(gateJobs) });
  await drop(page, "wells.csv", table);
  assert.match(await sentence(page), /^Compared with ctrl, <b>kd has .*a lower segregation of the types\.$/);
  await eventually.equal(() => page.locator(`${CARD} img`).count(), 5);

  writeFileSync(join(cwd, "wells.csv"), table);
  const report = run(command(), ["infer", "wells.csv", "--figure", "f.svg", "--csv", "f.csv"], { cwd });
  for (const [label, ending, expected] of [
    ["JSON", "json", report],
    ["figure", "svg", readFileSync(join(cwd, "f.svg"), "utf8")],
    ["CSV", "csv", readFileSync(join(cwd, "f.csv"), "utf8")],
  ]) {
    const name = `wells-comparison.${ending}`;
    assert.deepEqual(await downloaded(page, `Download ${label}`, CARD), { name, text: expected });
  }
  await assertAccessible(page);

  const ticket = () => page.evaluate(() => JSON.parse(sessionStorage["cellsort.1.fit"]).tickets.comparison?.id);
  await eventually.equal(async () => Boolean(await ticket()), true);
  const first = await ticket();
  await page.locator(CARD).getByLabel("Control").selectOption("<b>kd");
  const reversed = /^Compared with <b>kd, ctrl has .*a higher segregation/;
  await eventually.equal(async () => reversed.test(await sentence(page)), true);
  await eventually.equal(async () => (await ticket()) !== first, true);

  // From here on no job is answered, so whatever shows was not computed again.
  await page.evaluate(() => Object.assign(gate, { isShut: true }));
  await page.getByLabel("Frame or field").selectOption({ index: 1 });
  await page.waitForFunction(() => gate.held.length > 0);
  assert.equal(await page.locator(`${CARD} [inert]`).count(), 0);
  await page.addInitScript(() => Object.assign(gate, { isShut: true }));
  await page.reload();
  assert.match(await sentence(page), reversed);
});

test("a comparison can be cancelled, and goes with its conditions", async (t) => {
  const page = await openTab(t, { prepare: (page) => page.addInitScript(gateJobs) });
  const rows = ["ctrl", "kd"].flatMap((name) => ["0,0", "30,0", "0,30"].map((at) => `${at},${name}.tif,${name}`));
  await page.evaluate(() => Object.assign(gate, { isShut: true }));
  await drop(page, "two.csv", ["x,y,image,condition", ...rows].join("\n"));
  await button(page, "Cancel", CARD).click();
  await button(page, "Start again", CARD).waitFor();
  await page.reload();
  await button(page, "Start again", CARD).click();
  assert.match(await sentence(page), /^Nothing can be told of a difference/);
  await text(page, "There is only one replicate of ctrl and kd").waitFor();

  await button(page, "Clear").click();
  await page.locator(CARD).waitFor({ state: "hidden" });
  await button(page, "Undo").click();
  await page.locator(`${CARD} .fit-finding`).waitFor();
  await page.getByText("More choices").click();
  await page.getByLabel("Column of conditions").selectOption("none");
  await page.locator(CARD).waitFor({ state: "hidden" });
});
