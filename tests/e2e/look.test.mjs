// A host's own colours and font, on the element's controls and on its canvases.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openHost } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { BROWSERS } from "./harness/index.mjs";

const ELEMENT = '<cell-sort preset="crystal" autoplay="false"></cell-sort>';

/** Waits until a corner of the picture has this colour. */
const groundIs = (page, rgb) =>
  page.waitForFunction(`el.canvas.getContext("2d").getImageData(2, 2, 1, 1).data.slice(0, 3).join() === "${rgb}"`);

/** Waits until a plot has a pixel of this colour. */
const plotHas = (page, rgb, plot = "spacing") =>
  page.waitForFunction(`(() => {
    const canvas = el.shadowRoot.querySelector("[data-plots=${plot}] canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.some((_, at) => at % 4 === 0 && data.slice(at, at + 4).join() === "${rgb},255");
  })()`);

const styleOf = (page, selector, property) =>
  page.evaluate(`getComputedStyle(el.shadowRoot.querySelector("${selector}"))["${property}"]`);

for (const browser of BROWSERS) {
  test(`in ${browser}, controls and canvases take the host's colours, and follow a change while paused`, async (t) => {
    const style = `<style>
      body { --cellsort-background: #fdf6e3; --cellsort-text: hsl(0 100% 10%); --cellsort-accent: teal }
      .night { --cellsort-background: #002b36; --cellsort-text: white; --cellsort-accent: gold }
    </style>`;
    const page = await openHost(t, style + ELEMENT, { browser });
    await groundIs(page, "253,246,227");
    await plotHas(page, "0,128,128");
    await eventually.equal(() => styleOf(page, ".themed", "backgroundColor"), "rgb(253, 246, 227)");
    await eventually.equal(() => styleOf(page, ".time", "color"), "rgb(51, 0, 0)");
    await eventually.equal(() => styleOf(page, ".primary", "backgroundColor"), "rgb(0, 128, 128)");
    await eventually.equal(() => styleOf(page, ".primary", "color"), "rgb(255, 255, 255)");

    await page.evaluate('document.body.className = "night"');
    await groundIs(page, "0,43,54");
    await plotHas(page, "255,215,0");
    await eventually.equal(() => styleOf(page, ".primary", "color"), "rgb(0, 0, 0)");
    await eventually.equal(() => page.evaluate("el.view().dark"), true);
  });
}

test("a background chooses the theme, and one that is no opaque colour is ignored", async (t) => {
  const page = await openHost(t, ELEMENT, { colorScheme: "dark" });
  const set = (value) => page.evaluate((value) => el.style.setProperty("--cellsort-background", value), value);
  for (const useless of ["bleu", "transparent", "#ffffff80", ""]) {
    await set("oklch(1 0 0)");
    await groundIs(page, "255,255,255");
    await eventually.equal(() => page.evaluate(() => el.view().dark), false);
    await set(useless);
    await groundIs(page, "28,32,39");
  }
});

test("one colour alone can be read, whatever theme the system and the attribute ask for", async (t) => {
  for (const [theme, style, ground, ink] of [
    ["dark", "--cellsort-text: #222", "255,255,255", "rgb(34, 34, 34)"],
    ["light", "--cellsort-text: #eee", "28,32,39", "rgb(238, 238, 238)"],
    ["dark", "--cellsort-background: linen", "250,240,230", "rgb(29, 35, 43)"],
    ["light", "--cellsort-background: navy", "0,0,128", "rgb(232, 234, 238)"],
  ]) {
    const html = `<cell-sort theme="${theme}" style="${style}" autoplay="false"></cell-sort>`;
    const page = await openHost(t, html, { colorScheme: theme });
    await groundIs(page, ground);
    await eventually.equal(() => styleOf(page, ".time", "color"), ink, style);
  }
});

test("a red accent does not turn a neutral verdict into a warning", async (t) => {
  const page = await openHost(t, '<cell-sort preset="wound" autoplay="false"></cell-sort>');
  const tone = () => Promise.all(["backgroundColor", "borderTopColor"].map((name) => styleOf(page, ".verdict", name)));
  const before = await tone();
  await page.evaluate(() => el.style.setProperty("--cellsort-accent", "red"));
  await plotHas(page, "255,0,0", "coverage");
  assert.deepEqual(await tone(), before);
});

test("a colour that changes while the element is hidden shows when it returns", async (t) => {
  const page = await openHost(t, `<div hidden>${ELEMENT}</div>`);
  await page.evaluate(() => el.style.setProperty("--cellsort-background", "linen"));
  await page.evaluate(() => el.parentNode.removeAttribute("hidden"));
  await groundIs(page, "250,240,230");
});

test("the host's font reaches the text and the axes, and its rules reach each part", async (t) => {
  const parts = ["caption", "play-bar", "controls", "plots"];
  const rules = parts.map((part) => `cell-sort::part(${part}) { background: rgb(1, 2, 3) }`).join("");
  const page = await openHost(t, `<style>${rules}</style>${ELEMENT}`);
  for (const part of parts)
    await eventually.equal(() => styleOf(page, `[part=${part}]`, "backgroundColor"), "rgb(1, 2, 3)");
  await page.evaluate(() => el.style.setProperty("--cellsort-font", '"No Such Font", monospace'));
  await page.waitForFunction(() =>
    el.shadowRoot.querySelector("[data-plots=spacing] canvas").getContext("2d").font.endsWith("monospace"),
  );
  await eventually.equal(() => styleOf(page, ".time", "fontFamily"), '"No Such Font", monospace');
});
