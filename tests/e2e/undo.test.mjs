// Undo, the line on what was dropped, and slips of the hand that must cost nothing.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  dragSlider,
  experimentOf,
  openFile,
  PAUSED,
  settings,
  slider,
  type,
  unfold,
} from "./harness/controls.mjs";
import { arranged, openHost, openSimulator, packed, placeOfCell, reload } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { saved } from "./harness/steps.mjs";

const loss = (page) => page.locator(".loss");
const undoButton = (page) => page.locator(".undo").getByRole("button", { name: "Undo" });
const isBack = (page, experiment) => eventually.deepEqual(() => experimentOf(page), experiment);
const named = (page, name) => page.locator(`cell-sort [name=${name}]`);

async function withScenario(t, scenario = packed(60)) {
  const page = await openSimulator(t, PAUSED);
  await page.evaluate((one) => el.load(one), scenario);
  await unfold(page);
  return page;
}

async function withEvents(t, cells = 60) {
  const page = await withScenario(t, packed(cells));
  await page.evaluate(async () => {
    await el.runTo(100);
    el.adjust({ types: [{ division: { cycle: 72000 } }] });
    await el.runTo(3000);
    el.adjust({ noise: 0.01 });
    await el.runTo(3100);
  });
  return page;
}

test("Undo appears with the first action, and a whole drag is one step even while the cells play", async (t) => {
  const page = await openSimulator(t);
  await page.waitForFunction(() => el.summary().time > 0);
  await button(page, "Zoom in").click();
  assert.equal(await page.locator(".undo").count(), 0);
  await dragSlider(page, "s", 0.5, 0.9);
  await page.keyboard.press("Control+z");
  await page.waitForFunction(() => el.scenario.s === 1 && !el.recording().events && el.playing);
  await eventually.equal(() => undoButton(page).getAttribute("aria-disabled"), "true");
  await button(page, "Redo").click();
  await page.waitForFunction(() => el.scenario.s > 1.5);
});

for (const cells of [60, 2200]) {
  test(`with ${cells} cells, a branch, Reset and a preset say what they drop, with Undo beside it`, async (t) => {
    const page = await withEvents(t, cells);
    await page.evaluate(() => el.rewind(50));
    const before = await experimentOf(page);
    for (const [spoil, words] of [
      [() => slider(page, "s").press("ArrowRight"), "That change dropped 2 later events."],
      [() => button(page, "Reset").click(), "The restart dropped 2 events."],
      [() => button(page, "Crystal").click(), "This replaced an experiment with 2 events."],
    ]) {
      await spoil();
      await loss(page).getByText(words).waitFor();
      await loss(page).getByRole("button", { name: "Undo" }).dblclick();
      await isBack(page, before);
      await loss(page).waitFor({ state: "detached" });
    }
    assert.equal(await page.evaluate(() => el.rewind(3100).then(() => el.speed)), 3600);
  });
}

test("a start that drops painted cells says so", async (t) => {
  const page = await withScenario(t);
  await named(page, "brush").selectOption("erase");
  await page.mouse.click(...(await placeOfCell(page, 0)));
  await type(named(page, "cells"), "70");
  await eventually.equal(async () => (await settings(page)).start.shape, "cells");
  assert.equal(await loss(page).count(), 0);
  await named(page, "start").selectOption("disc");
  await loss(page).getByText("The restart dropped the cells as they were laid out.").waitFor();
});

test("what is refused or changes nothing is no step, and leaves Redo as it was", async (t) => {
  const page = await withScenario(t);
  const first = await experimentOf(page);
  await page.evaluate(() => el.adjust({ s: 2 }));
  const second = await experimentOf(page);
  await page.evaluate(() => el.undo());
  await type(page.getByLabel("Repulsion Fr, as a number"), "-1");
  await type(named(page, "cells"), "1e9");
  await openFile(page, "notes.txt", "Dear class");
  await page.getByText("notes.txt was not opened").waitFor();
  await button(page, "Reset").click();
  await page.evaluate(() => el.adjust({ s: 1 }));
  await isBack(page, first);
  await page.evaluate(() => el.redo());
  assert.deepEqual(await experimentOf(page), second);
});

test("Ctrl+Z leaves half-typed text to the browser, and the host's keys to the host", async (t) => {
  const page = await openHost(t, '<input aria-label="Notes"><cell-sort preset="crystal"></cell-sort>', PAUSED);
  const box = page.getByLabel("Repulsion Fr, as a number");
  await type(box, "150");
  await page.getByLabel("Notes").press("Control+z");
  await box.pressSequentially("7");
  await box.press("Control+z");
  assert.deepEqual([await box.inputValue(), (await settings(page)).repulsion], ["150", 150]);
  await box.press("Tab");
  await page.keyboard.press("Control+z");
  await eventually.equal(() => box.inputValue(), "100");
});

test("an embed offers no Undo for its host's setting up, nor with a list of controls that lacks it", async (t) => {
  const page = await openHost(t, "<cell-sort></cell-sort>", PAUSED);
  await page.evaluate((one) => el.load(one), packed(60));
  await arranged(page);
  assert.equal(await page.locator(".undo").count(), 0);
  assert.equal(await page.evaluate(() => el.undo().then(() => el.summary().cells)), 800);

  await page.evaluate(() => el.setAttribute("controls", "s reset") ?? el.runTo(60));
  await slider(page, "s").press("End");
  await button(page, "Reset").click();
  await page.waitForFunction(() => el.summary().time === 0);
  assert.equal(await page.locator(":is(.undo, .loss):visible").count(), 0);
  await page.keyboard.press("Control+z");
  await page.waitForFunction(() => el.summary().time === 60);
});

test("the line on what was dropped covers no control", async (t) => {
  const page = await openHost(t, '<cell-sort preset="crystal" style="width: 340px"></cell-sort>', PAUSED);
  await page.evaluate(() => el.runTo(60));
  await slider(page, "s").press("End");
  await button(page, "Reset").click();
  await loss(page).waitFor();
  for (const name of ["Zoom in", "Restore settings"]) await button(page, name).click();
});

test("looking back changes nothing that Save scenario, Reset or a reload has", async (t) => {
  const page = await withEvents(t);
  const { recording, settings: latest } = await experimentOf(page);
  await page.evaluate(() => el.rewind(0));
  assert.deepEqual(JSON.parse((await saved(page, "Save scenario")).bytes), recording);
  assert.deepEqual(JSON.parse((await saved(page, "Save settings alone")).bytes), latest);
  assert.deepEqual((await experimentOf(await reload(page))).recording, recording);
  await button(page, "Reset").click();
  await eventually.deepEqual(() => page.evaluate(() => el.recording()), latest);
  assert.equal(latest.noise, 0.01);
  await button(page, "Save settings alone").waitFor({ state: "detached" });
});

test("a double click on a × removes one thing, and Ctrl+Z still works after the × has gone", async (t) => {
  const types = ["a", "b", "c"].map((name) => ({ name, count: 9 }));
  const cues = ["near", "far"].map((name) => ({ name, shape: "spot", width: 50 }));
  const page = await withScenario(t, { ...packed(2), types, cues, adhesion: types.map(() => [1, 1, 1]) });
  const before = await experimentOf(page);
  for (const name of ["Remove type 1", "Remove type 3", "Remove the cue near"]) {
    await button(page, name).dblclick();
    const { types, cues } = (await experimentOf(page)).settings;
    assert.equal(types.length + cues.length, 4);
    await page.keyboard.press("Control+z");
    await isBack(page, before);
  }
});

test("a double click on Share or Export leaves one dialog open, which a press beside it closes", async (t) => {
  const page = await openSimulator(t, PAUSED);
  for (const name of ["Share", "Export"]) {
    await button(page, name).dblclick({ delay: 60 });
    await page.getByRole("dialog").waitFor();
    await arranged(page);
    assert.equal(await page.locator("dialog[open]").count(), 1);
    await page.mouse.click(5, 5);
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }
});

test("the brush keeps its type when another is removed, and is put away with its type or for a preset", async (t) => {
  const types = ["a", "b", "c", "d"].map((name) => ({ name, count: 9 }));
  const page = await withScenario(t, { ...packed(2), types, adhesion: types.map(() => [1, 1, 1, 1]) });
  const tool = () => named(page, "brush").locator("option:checked").textContent();
  await named(page, "brush").selectOption("Add b");
  await button(page, "Remove type 1").click();
  await eventually.deepEqual(async () => [await named(page, "name-0").inputValue(), await tool()], ["b", "Add b"]);
  await button(page, "Remove type 1").click();
  await eventually.equal(tool, "Off");

  await named(page, "brush").selectOption("erase");
  await button(page, "More").click();
  await button(page, "Chemotaxis").click();
  await eventually.equal(tool, "Off");
  await page.locator(".spot").dragTo(page.locator(".picture canvas"), { targetPosition: { x: 200, y: 200 } });
  await page.waitForFunction(() => el.scenario.cues[0].centre[0] < 300 && el.summary().cells === 80);
});

test("a planned knock-down is still one after its value is tried from the start and put back", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await button(page, "More").click();
  await button(page, "Knock-down").click();
  const box = page.getByLabel("light–light adhesion, as a number");
  await type(box, "1.1");
  await button(page, "Reset").click();
  await reload(page);
  await type(box, "2.6");
  await type(page.getByLabel("dark–dark adhesion, as a number"), "1");
  await button(page, "1 event").click();
  await page.getByText("light–light adhesion 2.6 → 1.1", { exact: true }).waitFor();
});

test("after a refusal, a slider and its box agree", async (t) => {
  const page = await withScenario(t, { ...packed(200), dish: { shape: "disc", radius: 1000 } });
  const [track, box] = [slider(page, "dish-radius"), page.locator("[name=dish-radius] + input")];
  for (const refused of [() => track.press("Home"), () => type(box, "20"), () => type(box, "")]) {
    await refused();
    await page.locator(".refusal:not(:empty)").waitFor();
    await eventually.equal(() => box.inputValue(), "1000");
    await eventually.ok(async () => Math.abs((await track.inputValue()) - 3) < 0.02);
  }
});

test("Escape puts a held cell back, with any later events that picking it up had dropped", async (t) => {
  const page = await withEvents(t);
  await page.evaluate(() => el.rewind(50));
  const before = await experimentOf(page);
  await page.locator(".picture canvas").focus();
  for (const key of ["Enter", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await eventually.notDeepEqual(async () => (await experimentOf(page)).state, before.state);
  await page.keyboard.press("Escape");
  await isBack(page, before);
  await eventually.equal(() => button(page, "Redo").getAttribute("aria-disabled"), "true");
});

test("a wrong file is named for what it is, in the simulator and in the Fit tab", async (t) => {
  const page = await openSimulator(t, PAUSED);
  await openFile(page, "cellsort.webm", Buffer.from("1a45dfa39f4286810142f78101", "hex"));
  await page.getByText("cellsort.webm was not opened: it is a video that carries no scenario").waitFor();
  await page.getByRole("tab", { name: "Fit" }).click();
  const buffer = Buffer.from("\0\0\0\x24ftypisom\0\0\x02\0");
  await page.locator("#fit input[type=file]").setInputFiles({ name: "cellsort.mp4", mimeType: "video/mp4", buffer });
  await page.getByText(/is a video.*not a table/).waitFor();
});
