// A researcher's whole job: from the microscope's images of two conditions to the figure and the table of a paper.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, downloaded, dropAll, openTab, text } from "./harness/fit.mjs";
import { colonyImage } from "./harness/images.mjs";
import { command, run, scratch } from "./harness/node.mjs";

const PER_TYPE = 130;
/** The control sorts, and the knock-down has no preference. */
const ADHESIONS = {
  WT: [
    [2.2, 1.2],
    [1.2, 2.2],
  ],
  KD: [
    [1.8, 1.8],
    [1.8, 1.8],
  ],
};

test("dropped images of two conditions give the command's comparison, with nothing typed", async (t) => {
  const files = [];
  for (const [condition, adhesion] of Object.entries(ADHESIONS)) {
    for (const replicate of [1, 2, 3]) {
      files.push([`${condition}_${replicate}.png`, await colonyImage(adhesion, PER_TYPE, files.length + 1)]);
    }
  }
  const page = await openTab(t);
  await dropAll(page, files);
  await text(page, "6 files, taken as 2 conditions").waitFor();
  await button(page, "Go to the comparison").click();
  const save = (name) => downloaded(page, name, ".fit-comparison");
  const [json, csv, figure] = [await save("Download JSON"), await save("Download CSV"), await save("Download figure")];

  const { conditions, differences } = JSON.parse(json.text);
  assert.deepEqual(differences[0].between, ["WT", "KD"]);
  for (const { counts, frames } of conditions) {
    assert.equal(frames.length, 3);
    for (const count of counts) assert.ok(Math.abs(count / (3 * PER_TYPE) - 1) < 0.03, `${counts}`);
  }
  const [sorted, mixed] = conditions.map(({ arrangement }) => arrangement.unlike);
  assert.ok(sorted < 0.45 && Math.abs(mixed - 0.5) < 0.05, `${sorted} and ${mixed} of the neighbours are unlike`);

  const cwd = scratch(t);
  for (const [name, bytes] of files) writeFileSync(join(cwd, name), bytes);
  const names = files.map(([name]) => name).sort();
  assert.equal(json.text, run(command(), ["infer", ...names, "--csv", "c.csv", "--figure", "c.svg"], { cwd }));
  assert.equal(csv.text, readFileSync(join(cwd, "c.csv"), "utf8"));
  assert.equal(figure.text, readFileSync(join(cwd, "c.svg"), "utf8"));

  await page.reload();
  await button(page, "KD_2.png", ".fit-guess").click();
  await page.getByRole("heading", { name: "KD_2.png", exact: true }).waitFor();
  assert.deepEqual(await save("Download CSV"), csv);
});
