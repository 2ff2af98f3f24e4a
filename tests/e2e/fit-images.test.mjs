// Images on the Fit tab: the nuclei over the picture, their corrections, and types from a histogram.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { assertAccessible, button, drop, dropAll, openTab, text } from "./harness/fit.mjs";

/** tests/images/make.py says where their nuclei are. */
const image = (name) => [name, readFileSync(`tests/images/${name}`)];
const drawn = (page, cells) => page.getByRole("img", { name: `${cells} cells over the image`, exact: true });
const field = (page, label) => page.locator("#fit").getByLabel(label, { exact: true });

async function type(page, label, value) {
  await field(page, label).fill(value);
  await page.keyboard.press("Tab");
}

test("regions are left out by mouse and by keyboard, outlast a reload, and are put back", async (t) => {
  const page = await openTab(t);
  assert.ok(await page.locator(".fit-image").isHidden());
  await drop(page, ...image("blue.jpg"));
  await drawn(page, 12).scrollIntoViewIfNeeded();
  assert.ok(await field(page, "Column of x").isHidden());
  const { x, y, width, height } = await drawn(page, 12).boundingBox();
  await page.mouse.move(x + 2, y + 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 4, y + height - 2, { steps: 3 });
  await page.mouse.up();
  await drawn(page, 9).waitFor();
  await text(page, "Leave out a region").press("Enter");
  for (const [label, value] of Object.entries({ Left: 0, Top: 0, Right: 87, Bottom: 20 })) {
    await field(page, label).fill(String(value));
  }
  await page.keyboard.press("Enter");
  await drawn(page, 6).waitFor();
  await assertAccessible(page);
  await page.reload();
  await drawn(page, 6).waitFor();
  await button(page, "Put back").first().click();
  await drawn(page, 8).waitFor();
});

test("a wrong correction is explained and taken back, and a blank image leaves the work in place", async (t) => {
  const page = await openTab(t, { viewport: { width: 390, height: 664 } });
  await drop(page, ...image("stack.ome.tif"));
  await drawn(page, 12).waitFor();
  await field(page, "Channel of nuclei").selectOption({ label: "GFP" });
  await text(page, "The image is blank").waitFor();
  await button(page, "Back to automatic").click();
  await drawn(page, 12).waitFor();
  await type(page, "Width of a nucleus, px", "wide");
  await text(page, "must be a number from 2 to 2,000").waitFor();
  await type(page, "Width of a nucleus, px", "");
  await drawn(page, 12).waitFor();
  await drop(page, ...image("blank.png"));
  await text(page, "blank.png: the image is blank").waitFor();
  assert.ok(await drawn(page, 12).isVisible());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});

test("a marker splits the cells of every image at a threshold that can be moved", async (t) => {
  const page = await openTab(t);
  const keys = () => page.locator(".fit-image figcaption").innerText();
  await dropAll(page, [image("marker-1.png"), image("marker-2.png")]);
  await eventually.match(keys, /green high: 24\s+green low: 40/);
  await page.getByRole("slider", { name: "Threshold between types" }).press("Home");
  await eventually.match(keys, /green high: 6\d/);
  await type(page, "Threshold between types, by green", "1000");
  await eventually.match(keys, /^green low: 64/);
  await button(page, "marker-2.png", ".fit-guess").click();
  await text(page, "The nuclei in marker-2.png").waitFor();
  await eventually.match(keys, /^green low: 64/);
  await field(page, "Marker of types").selectOption("none");
  await eventually.match(keys, /^Found: 64/);

  // A region is of one image alone.
  await text(page, "Leave out a region").press("Enter");
  for (const [label, value] of Object.entries({ Left: 0, Top: 0, Right: 60, Bottom: 60 })) {
    await field(page, label).fill(String(value));
  }
  await page.keyboard.press("Enter");
  await eventually.match(keys, /^Found: [1-5]\d/);
  await button(page, "marker-1.png", ".fit-guess").click();
  await eventually.match(keys, /^Found: 64/);
});

test("a measured column of a table is split on its histogram", async (t) => {
  const page = await openTab(t);
  const row = (k) => [20 * (k % 9), 20 * Math.floor(k / 9), (k % 3 ? 100.5 : 900.5) + k];
  await drop(page, "gfp.csv", ["x,y,gfp", ...Array.from({ length: 81 }, (_, k) => row(k))].join("\n"));
  await field(page, "Column of types").selectOption("gfp");
  await text(page, "54 below, 27 above").waitFor();
  assert.ok(await page.locator(".fit-image").isHidden());
  await type(page, "Threshold between types, by gfp", "high");
  await text(page, "must be a number").waitFor();
  await type(page, "Threshold between types", "940,0");
  await text(page, "68 below, 13 above").waitFor();
  await assertAccessible(page);
});
