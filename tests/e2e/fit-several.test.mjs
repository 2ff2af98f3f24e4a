// Several files on the Fit tab: the guess of what each is, its correction, and the way back from other files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { assertAccessible, button, downloaded, drop, dropAll, openTab, text } from "./harness/fit.mjs";

const [, ...COLONY] = readFileSync("www/fit/stem-cell-colony.csv", "utf8")
  .split("\n")
  .filter((line) => line && !line.startsWith("#"))
  .map((line) => line.split(",").map(Number));

/** The 60 cells around one of the colony's, about the origin. They are too few to keep an inference busy. */
function patch(number, keep = () => true) {
  const [u, v] = COLONY[170 * number];
  const cells = COLONY.map(([x, y]) => [x - u, y - v]).sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  return ["x,y", ...cells.slice(0, 60).filter(keep)].join("\n");
}

const NAMES = ["ctrl_1.csv", "ctrl_2.csv", "kd_1.csv", "kd_2.csv"];
const FILES = NAMES.map((name, k) => [name, patch(k + 1)]);
const headline = (page, words) => page.getByRole("heading", { name: words, exact: true }).waitFor();

async function tell(page, label, value) {
  if (await page.getByLabel(label).isHidden()) await text(page, "Correct this").click();
  await page.getByLabel(label).fill(value);
  await page.keyboard.press("Tab");
}

test("the guess is shown and corrected, and outlasts a reload and Clear with Undo", async (t) => {
  const page = await openTab(t, { viewport: { width: 390, height: 664 } });
  await dropAll(page, [...FILES, ["kd_3.csv", FILES[0][1]]].reverse());
  await headline(page, "5 files, taken as 2 conditions");
  await text(page, "kd_3.csv has the same cells as ctrl_1.csv").waitFor();
  const pooled = async () =>
    JSON.parse((await downloaded(page, "Download JSON", ".fit-answer")).text).choices.condition;
  assert.equal(await pooled(), "ctrl");
  await button(page, "kd_2.csv", ".fit-guess").click();
  await headline(page, "kd_2.csv");
  await eventually.equal(pooled, "kd");

  await tell(page, "Condition of kd_2.csv", "rescue");
  await headline(page, "5 files, taken as 3 conditions");
  await eventually.equal(pooled, "rescue");
  await eventually.equal(() => page.evaluate(() => document.documentElement.scrollWidth), 390);
  await assertAccessible(page);
  await page.reload();
  await headline(page, "5 files, taken as 3 conditions");
  await button(page, "Clear").click();
  await text(page, "Cleared.").waitFor();
  assert.doesNotMatch(await page.locator("#fit").textContent(), /ctrl|rescue/);
  await button(page, "Undo").click();
  await headline(page, "5 files, taken as 3 conditions");
  assert.equal(await pooled(), "rescue");
});

test("files are added and removed, and other files never lose the earlier work", async (t) => {
  const page = await openTab(t);
  await drop(page, ...FILES[0]);
  await page.locator("#fit-diameter").fill("11");
  await page.keyboard.press("Tab");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Add files…").click()]);
  await chooser.setFiles([
    { name: NAMES[1], mimeType: "text/csv", buffer: Buffer.from(FILES[1][1]) },
    { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("Fixed on Monday") },
  ]);
  await text(page, "notes.txt: no row holds a position").waitFor();
  await button(page, "Remove notes.txt").click();
  await text(page, "Inference from 2 files, 2 frames pooled").waitFor();

  await dropAll(page, FILES.slice(2));
  await headline(page, "kd_1.csv");
  assert.equal(await page.locator("#fit-diameter").inputValue(), "");
  await button(page, "Undo").click();
  await headline(page, "ctrl_1.csv");
  assert.equal(await page.locator("#fit-diameter").inputValue(), "11");
  await dropAll(page, FILES.slice(2));
  await button(page, "Keep both").click();
  await headline(page, "4 files, taken as 2 conditions");
  await page.reload();
  await headline(page, "4 files, taken as 2 conditions");
  assert.equal(await page.locator("#fit-diameter").inputValue(), "11");
});

test("two files become the types of one tissue, and files in different units ask for a scale", async (t) => {
  const page = await openTab(t);
  const [left, right] = [0, 1].map((side) => patch(1, ([x]) => x > 0 === Boolean(side)));
  await dropAll(page, [
    ["left.csv", left.replace("x,y", "x (µm),y (µm)")],
    ["right.csv", right.replace("x,y", "x (px),y (px)")],
  ]);
  await text(page, "left.csv is in µm but right.csv is in px").waitFor();
  await tell(page, "µm per pixel of right.csv", "1");
  await tell(page, "Type of left.csv", "<b>a");
  await tell(page, "Type of right.csv", "b");
  await headline(page, "2 files, taken as 2 types of one tissue");
  await text(page, "60 cells.").waitFor();
  assert.equal(await page.locator("#fit b").count(), 0);
});
