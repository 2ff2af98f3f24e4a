// Browsers from Safari 16.4 on, and the message for older ones. Chromium plays each, less what it lacks.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { transform } from "esbuild";
import { PAUSED, slider } from "./harness/controls.mjs";
import { openHost } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";
import { host, open, site } from "./harness/index.mjs";
import { ROOT } from "./harness/node.mjs";

/** The colour of a screenshot at shares of its width, halfway down. */
async function coloursOf(page, locator, shares) {
  const png = (await locator.screenshot()).toString("base64");
  return page.evaluate(
    async ([png, shares]) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return shares.map((share) => [...context.getImageData(share * image.width, image.height / 2, 1, 1).data]);
    },
    [png, shares],
  );
}

for (const colorScheme of ["light", "dark"]) {
  test(`without light-dark() and other late CSS, the ${colorScheme} sliders have their colours`, async (t) => {
    const prepare = (page) =>
      page.route("**/embed.js", async (route) => {
        const text = await (await route.fetch()).text();
        const body = text.replace(/light-dark\(|:has\(|subgrid|(?<=[ :(]\d+)lh\b/g, "-unknown-$&");
        await route.fulfill({ body, contentType: "text/javascript" });
      });
    const page = await openHost(t, "<cell-sort></cell-sort>", { ...PAUSED, colorScheme, prepare });
    await page.locator('input[name=repulsion][style*="--bands"]').waitFor();
    await eventually(async () => {
      const [collapse, thumb, spaced] = await coloursOf(page, slider(page, "repulsion"), [0.2, 0.65, 0.9]);
      assert.ok(collapse[0] > collapse[2] + 40, `red: ${collapse}`);
      assert.ok(thumb[2] > thumb[0] + 80, `blue: ${thumb}`);
      assert.ok(spaced[0] > 60 && spaced[0] < 200, `grey: ${spaced}`);
    });
  });
}

test("the scripts have no syntax from after 2020, so that an older browser gets as far as the message", async () => {
  for (const name of readdirSync(join(ROOT, "dist")).filter((file) =>
    /^(embed|cellsort|main|chunk-\w+)\.js$/.test(file),
  )) {
    const code = readFileSync(join(ROOT, "dist", name), "utf8");
    const [old, latest] = await Promise.all(["es2020", "esnext"].map((target) => transform(code, { target })));
    assert.ok(old.code === latest.code, name);
  }
});

const NO_SHEETS = `
  window.CSSStyleSheet = function () { throw new TypeError("Illegal constructor") };
  delete Document.prototype.adoptedStyleSheets;
  delete ShadowRoot.prototype.adoptedStyleSheets;`;
const SAFARI_15 = `${NO_SHEETS} WebAssembly.validate = () => false;
  for (const name of ["DecompressionStream", "structuredClone"]) delete window[name];
  delete Object.hasOwn;
  delete Array.prototype.at;`;

for (const [lack, script, reason] of [
  ["SIMD and constructed style sheets", SAFARI_15, "lacks WebAssembly SIMD"],
  ["WebAssembly", "delete window.WebAssembly", "lacks WebAssembly SIMD"],
  ["constructed style sheets", NO_SHEETS, "too old"],
  ["DecompressionStream", "delete window.DecompressionStream", "too old"],
  ["color-mix()", 'CSS.supports = (rule) => !rule.includes("color-mix")', "too old"],
]) {
  test(`a browser without ${lack} is told which ones will do`, async (t) => {
    const element = await host(t, {
      "index.html": `<script src="${site.url}embed.js" defer></script><cell-sort></cell-sort>`,
    });
    for (const url of ["#preset=crystal", "embed.html#preset=crystal", element]) {
      const page = await open(t, url, { prepare: (fresh) => fresh.addInitScript(script) });
      const message = page.locator("cell-sort").getByRole("alert").filter({ hasText: reason });
      await eventually.match(() => message.innerText(), /Safari 16\.4/);
      await eventually.ok(async () => (await message.isVisible()) && (await page.locator("#problem").isHidden()));
    }
  });
}
