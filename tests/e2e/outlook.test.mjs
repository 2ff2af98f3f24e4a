// The outlook in the page: its sentence, its colour, its bands, and what it says of cells that go against it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, PAUSED, slider, type, verdictOf } from "./harness/controls.mjs";
import { openSimulator, packed } from "./harness/element.mjs";
import { eventually } from "./harness/eventually.mjs";

const alike = (count, settings) => ({ ...packed(2), types: [{ name: "light", count }], adhesion: [[1]], ...settings });
const mixing = (between) => ({
  ...packed(100),
  adhesion: [
    [0.25, between],
    [between, 0.25],
  ],
});

async function told(page, scenario, hours = 0) {
  await page.evaluate(([one, hours]) => el.load(one).then(() => el.runTo(3600 * hours)), [scenario, hours]);
  return verdictOf(page).evaluate((box) => `${box.classList[2]}: ${box.textContent}`);
}

test("the sentence and the colour follow the outlook, beside the paper's verdict", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const empty = {
    types: [
      { name: "a", count: 5 },
      { name: "b", count: 0 },
    ],
    adhesion: [
      [1, 1],
      [1, 50],
    ],
  };
  for (const [scenario, expected] of [
    [alike(400, { s: 0.25, repulsion: 20 }), /^bad: H-stable.*Crowded:/],
    [alike(400, { repulsion: 33 }), /^warn: H-stable.*Borderline:/],
    [alike(400, { repulsion: 40 }), /^good: H-stable.*Spaced, at about 17\.6 µm:/],
    [alike(400, { repulsion: 40, dimensions: 3 }), /^bad: Not H-stable.*Collapsing:/],
    [alike(400, { repulsion: 130, dimensions: 3 }), /^good: H-stable.*F\* 120 in 3D.*Spaced, at about 17\.7 µm:/],
    [mixing(4), /^good: Not H-stable.*Spaced, at about 18 µm:/],
    [mixing(7), /^bad: Not H-stable.*Collapsing:/],
    [alike(400, { adhesion: [[0.3]], noise: 0.2 }), /^bad: H-stable.*Dispersing: noise pulls the tissue apart/],
    [empty, /^good: H-stable ratio 100 /],
    [
      {
        adhesion: [
          [1, 2],
          [0, 1],
        ],
      },
      /^plain: .*the outlook does not hold/,
    ],
  ]) {
    assert.match(await told(page, scenario), expected);
    await eventually.equal(
      async () => (await page.locator(".at-fault").count()) > 0,
      expected.test("bad: Not H-stable Collapsing:"),
    );
  }
});

test("the band under a slider's thumb, and under the gauge's needle, is the outlook that it gives", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const seen = new Set();
  for (const name of ["repulsion", "s", "adhesion-0-0", "adhesion-0-1"]) {
    await page.evaluate((one) => el.load(one), {
      ...packed(20),
      s: 0.5,
      repulsion: 70,
      adhesion: [
        [1.8, 1],
        [1, 1],
      ],
    });
    const { min, max, step } = await slider(page, name).evaluate(({ min, max, step }) => ({ min, max, step }));
    for (let value = Number(min); value <= max; value += 4 * step) {
      await slider(page, name).fill(String(Number(value.toFixed(2))));
      await eventually(async () => {
        const { kind, near } = await slider(page, name).evaluate((input) => {
          const around = (part, share) => {
            const bands = [...part.style.getPropertyValue("--bands").matchAll(/--(\w+)\) 0 calc.*?\+ ([\d.]+)/g)];
            return [-0.003, 0.003].map((shift) => (bands.find((band) => share + shift <= band[2]) ?? bands.at(-1))[1]);
          };
          const gauge = el.shadowRoot.querySelector(".gauge");
          const needle = Number.parseFloat(gauge.style.getPropertyValue("--ratio")) / 100;
          const thumb = (input.value - input.min) / (input.max - input.min);
          return { kind: el.stability().outlook.kind, near: [around(input, thumb), around(gauge, needle)] };
        });
        assert.ok(
          near.every((kinds) => kinds.includes(kind)),
          `${name} at ${value}: ${kind}, not ${near}`,
        );
        seen.add(kind);
      });
    }
  }
  assert.equal(seen.size, 4);
});

test("the outlook follows the noise, the mass and crawling", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const says = (text) => verdictOf(page).getByText(text).waitFor();
  await page.evaluate((one) => el.load(one), alike(100));
  await says("Spaced, at about");
  await type(page.getByLabel("Noise D, as a number"), "0.07");
  await says("noise may pull weakly bound cells away");
  await type(page.getByLabel("Noise D, as a number"), "0.2");
  await says("noise pulls the tissue apart");
  await page.locator('.gauge[data-last="dispersed"]').waitFor();
  await page.waitForFunction(
    (input) => /--spaced.*--borderline.*--dispersed/.test(input.style.getPropertyValue("--bands")),
    await slider(page, "noise").elementHandle(),
  );
  await page.evaluate((one) => el.load(one), alike(100, { noise: 0.2, mass: 0.018 }));
  await says("Spaced, at about");
  await page.evaluate(() => el.adjust({ noise: 0, types: [{ motility: { speed: 0.3, persistence: 600 } }] }));
  await says("crawling pulls the tissue apart");
});

test("cells that go against the outlook are explained, until they follow it", async (t) => {
  const page = await openSimulator(t, PAUSED);
  const heap = { start: { shape: "disc", radius: 40 } };
  assert.match(await told(page, alike(100, { ...heap, s: 2 }), 2), /^warn: H-stable.*Nuclei have merged:.*Lower s/);
  await type(page.getByLabel("Repulsion Fr, as a number"), "101");
  assert.match(await verdictOf(page).textContent(), /Nuclei have merged/);
  assert.match(await told(page, await page.evaluate(() => el.state())), /^warn: .*Nuclei have merged/);
  await type(page.getByLabel("Nucleus softness s, as a number"), "1");
  await page.evaluate(() => el.runTo(4 * 3600));
  await eventually.match(() => verdictOf(page).textContent(), /Spaced, at about/);
  assert.match(await told(page, alike(3, { repulsion: 20 }), 8), /Collapsing, but not yet: no nuclei overlap/);
  assert.match(await told(page, alike(400, { s: 0.25, repulsion: 20 }), 24), /Crowded: /);

  // A heap that is spreading out, as it should, needs no remark.
  await button(page, "Crystal").click();
  for (const minutes of [1, 5, 10, 20, 40, 120]) {
    await page.evaluate((time) => el.runTo(time), 60 * minutes);
    assert.match(await verdictOf(page).textContent(), /Spaced, at about/);
  }
});
