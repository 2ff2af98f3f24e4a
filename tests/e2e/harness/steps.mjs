// Steps on the main page that tests have in common.

import { readFileSync } from "node:fs";
import { open } from "./index.mjs";

/** Noisy, with seed 0, and with names that markup and spreadsheets would act on. */
export const AWKWARD = {
  version: 3,
  s: 0.7,
  repulsion: 123.456,
  diameter: 20,
  reach: 60,
  mass: 0.0018,
  types: [
    { name: "=1+1", count: 30 },
    { name: "<b>", count: 20 },
    { name: `</script>'"&amp; $& µ`, count: 10 },
  ],
  adhesion: [
    [2, 1, 0.5],
    [1, 2, 0.5],
    [0.5, 0.1, 2],
  ],
  start: { shape: "disc", radius: 130, min_gap: 15 },
  noise: 0.02,
  seed: 0,
};

/** The main page, paused on `scenario` after `seconds`. */
export async function pageAt(t, scenario, seconds, options) {
  const page = await open(t, "", options);
  await page.evaluate(
    async ([scenario, seconds]) => {
      const simulator = document.querySelector("cell-sort");
      await simulator.load(scenario);
      await simulator.runTo(seconds);
    },
    [scenario, seconds],
  );
  return page;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Presses a button that saves a file, and gives the file's name and bytes. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Waits until the first simulator of a page has moved its cells by itself. */
export async function playing(page) {
  await page.evaluate(() =>
    customElements.whenDefined("cell-sort").then(() => document.querySelector("cell-sort").ready),
  );
  await page.waitForFunction(() => document.querySelector("cell-sort").summary().time > 0);
}

/** Waits for the first simulator of a page or frame to stop at this time, and gives its settings and cells. */
export async function stoppedAt(page, seconds) {
  await page.waitForFunction(`(() => {
    try {
      return document.querySelector("cell-sort").summary().time === ${seconds};
    } catch {}
  })()`);
  return page.evaluate(() => {
    const simulator = document.querySelector("cell-sort");
    return { scenario: simulator.scenario, cells: simulator.state().start, playing: simulator.playing };
  });
}

/** Waits until the row of a lesson's run has its measures. */
export const measured = (page, label) => page.locator(`.measured[aria-label="Run: ${label}"]`).waitFor();

/** Makes each of a lesson's runs in turn. */
export async function makeRuns(page, trials) {
  for (const { label } of trials) {
    await press(page, `Run: ${label}`);
    await measured(page, label);
  }
}
