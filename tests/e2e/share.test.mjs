// The Share dialog, and the address of the main page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./harness/eventually.mjs";
import { open, site } from "./harness/index.mjs";
import { AWKWARD, pageAt, press, saved, stoppedAt } from "./harness/steps.mjs";

const reducedMotion = "reduce";
const settings = (page) => page.$eval("cell-sort", ({ scenario, speed }) => ({ scenario, speed }));
const cellsShown = (page, count) =>
  page.waitForFunction((count) => {
    try {
      return document.querySelector("cell-sort").summary().cells === count;
    } catch {}
  }, count);

test("Copy puts the link on the clipboard, and the dialog says what a link replays", async (t) => {
  const page = await pageAt(t, AWKWARD, 60, { permissions: ["clipboard-read", "clipboard-write"] });
  await press(page, "Share");
  await page.getByText("is replayed at its time").waitFor();
  await press(page, "Copy link");
  await page.getByText("Link copied.").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.deepEqual((await stoppedAt(await open(t, link, { reducedMotion }), 0)).scenario.seed, 0);
  await page.keyboard.press("Escape");
  await eventually.equal(() => page.evaluate(() => document.activeElement.textContent), "Share");
});

test("a small state goes into a link", async (t) => {
  const page = await pageAt(t, AWKWARD, 600);
  const { cells } = await stoppedAt(page, 600);
  await press(page, "Share");
  await page.getByLabel("From these cells").check();
  const opened = await open(t, await page.locator("#share-link").inputValue(), { reducedMotion });
  await cellsShown(opened, 60);
  assert.deepEqual((await stoppedAt(opened, 0)).cells, cells);
});

test("a state too big for a link is offered as a file, and outlives a reload", async (t) => {
  const scenario = { types: [{ name: "light", count: 700 }], adhesion: [[1]] };
  const page = await pageAt(t, scenario, 600, { reducedMotion });
  const { cells } = await stoppedAt(page, 600);
  await press(page, "Share");
  await page.getByLabel("From these cells").check();
  await page.getByText("too many for a link").waitFor();
  await eventually.equal(() => page.locator("#share-link").isVisible(), false);
  const state = JSON.parse((await saved(page, "Scenario file")).bytes);
  assert.deepEqual(state.start, { ...cells, run: { ...cells.run, speed: 3600 } });

  await page.$eval("cell-sort", (simulator, state) => simulator.load(state), state);
  await page.waitForFunction(() => history.state?.scenario.start.shape === "cells");
  await eventually.equal(() => new URL(page.url()).hash, "");
  await page.reload();
  await cellsShown(page, 700);
  await eventually.deepEqual(async () => (await settings(page)).scenario, state);
});

test("a reload keeps the settings and the tab, and the address is a link", async (t) => {
  const page = await open(t, "#preset=crystal", { reducedMotion });
  await cellsShown(page, 100);
  const visits = await page.evaluate(() => history.length);
  for (const name of ["speed", "repulsion"])
    await page.locator(`#simulate input[type=range][name=${name}]`).press("PageUp");
  const changed = await settings(page);
  assert.notEqual(changed.scenario.repulsion, 100);
  const remembered = () => page.evaluate(() => ({ scenario: history.state.scenario, speed: history.state.speed }));
  await eventually.deepEqual(remembered, changed);

  const copy = await open(t, await page.evaluate(() => location.href), { reducedMotion });
  await cellsShown(copy, 100);
  await eventually.deepEqual(() => settings(copy), changed);

  assert.equal(await page.evaluate(() => history.length), visits);

  await page.getByRole("tab", { name: "Learn" }).click();
  await page.getByRole("button", { name: "Why sorting jams" }).click();
  await page.reload();
  await page.getByRole("heading", { name: "Why sorting jams" }).waitFor();
  await cellsShown(page, 100);
  await eventually.deepEqual(() => settings(page), changed);
});

test("an edited address takes effect, a bad one leaves the run alone, and Back returns", async (t) => {
  const page = await open(t, "#preset=crystal", { reducedMotion });
  await cellsShown(page, 100);
  await page.evaluate(() => location.assign("#preset=mixing"));
  await cellsShown(page, 800);
  await page.goBack();
  await cellsShown(page, 100);
  await page.evaluate(() => location.assign("#v2=abc"));
  await page.getByRole("alert").filter({ hasText: "version 2" }).waitFor();
  await cellsShown(page, 100);
  await page.evaluate(() => location.assign("#preset=mixing"));
  await cellsShown(page, 800);
  await eventually.ok(() => page.locator("#problem").isHidden(), "the message outlives a good link");
});

test("a new address is not overwritten by settings that were about to be remembered", async (t) => {
  const page = await open(t, "#preset=crystal", { reducedMotion });
  await cellsShown(page, 100);
  await page.evaluate(() => {
    // The timer that this sets fires at the worst moment: just after the address has changed.
    const [timers, real] = [new Map(), { setTimeout, clearTimeout }];
    window.setTimeout = (callback) => timers.set(-1, callback) && -1;
    window.clearTimeout = (id) => timers.delete(id);
    document.querySelector("cell-sort").adjust({ s: 0.5 });
    location.assign("#preset=mixing");
    Object.assign(window, real);
    timers.get(-1)?.();
  });
  await cellsShown(page, 800);
});

test("Share remembers its options, also over a reload", async (t) => {
  const page = await pageAt(t, AWKWARD, 60, { reducedMotion });
  const options = async () => (await page.locator("#share-iframe").inputValue()).match(/#(.*)speed=/)[1];
  await press(page, "Share");
  await page.getByLabel("From these cells").check();
  await page.getByText("What an embed or offline page shows").click();
  for (const name of ["Repulsion", "Energy"]) await page.getByRole("checkbox", { name }).uncheck();
  await page.getByLabel("Theme").selectOption("dark");
  await page.getByLabel("Start paused").check();
  const chosen = await options();
  assert.match(chosen, /controls=.*plots=.*theme=dark.*autoplay=false/);
  for (const leave of [() => press(page, "Close"), () => page.reload()]) {
    await leave();
    await press(page, "Share");
    await eventually.equal(() => options(), chosen);
    await eventually.ok(() => page.getByLabel("From these cells").isChecked());
    await eventually.ok(() => page.getByLabel("Theme").isVisible());
  }
});

test("an exercise with a few controls takes a few clicks, and a plot is offered under its title", async (t) => {
  const page = await open(t, "", { reducedMotion });
  await press(page, "Share");
  await page.getByText("What an embed or offline page shows").click();
  const [controls, plots] = ["Controls", "Plots"].map((name) => page.getByRole("group", { name, exact: true }));
  const element = () => page.locator("#share-element").inputValue();
  for (const list of [controls, plots]) await list.getByRole("button", { name: "Untick all" }).click();
  await eventually.match(() => element(), /controls="none" plots="none"/);
  await controls.getByRole("button", { name: "Tick all", exact: true }).click();
  await plots.getByLabel("Closest pair").check();
  await eventually.match(() => element(), /<cell-sort plots="spacing"/);
  await eventually.ok(() => plots.getByRole("button", { name: "Untick all" }).isVisible());
});

test("on a lesson, Share links to the lesson, or on request to its run", async (t) => {
  const page = await open(t, "#learn/jam", { reducedMotion });
  await page.getByRole("heading", { name: "Why sorting jams" }).waitFor();
  await press(page, "Share");
  await eventually.equal(() => page.locator("#share-link").inputValue(), `${site.url}#learn/jam`);
  await page.getByLabel("From the start").check();
  await cellsShown(await open(t, await page.locator("#share-link").inputValue(), { reducedMotion }), 200);
});
