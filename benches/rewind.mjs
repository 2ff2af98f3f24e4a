// Measures rewinding in the built page in Chromium, and prints JSON. Run `scripts/build` first.
//
//   a jump       from the call of rewind() until its promise, with the cells measured and on their way to the screen
//   the run      the bare engine in the same page, with no frames, measures or checkpoints: the best of three
//   checkpoints  how much the module's memory grows during a long run

import { launch } from "../tests/e2e/harness/browsers.mjs";
import { serve } from "../tests/e2e/harness/server.mjs";

const HOUR = 3600;
const JUMPS = 200;

/** Runs in the page. */
async function timeJumps([end, count]) {
  const { preset, Simulation } = cellsort;
  const element = document.querySelector("cell-sort");
  const timed = async (action) => {
    const begun = performance.now();
    await action();
    return performance.now() - begun;
  };
  const runs = [];
  for (let round = 0; round < 3; round++) {
    runs.push(await timed(() => new Simulation(preset("complete-sorting")).advance(end)));
  }
  await element.load(preset("complete-sorting"));
  await element.runTo(end);
  const jumps = [];
  // The golden ratio spreads them evenly, forwards and back.
  for (let jump = 1; jump <= count; jump++)
    jumps.push(await timed(() => element.rewind(((jump * 0.618034) % 1) * end)));
  jumps.sort((a, b) => a - b);
  const [run_ms, longest_ms] = [Math.min(...runs), jumps.at(-1)];
  return { run_ms, jumps: count, median_ms: jumps[count / 2], longest_ms, ratio: run_ms / longest_ms };
}

/** Runs in the page, whose element steps up to 2,000 cells itself. */
async function memoryGrowth([cells, seconds]) {
  const types = ["light", "dark"].map((name) => ({ name, count: cells / 2 }));
  const scenario = { ...cellsort.preset("complete-sorting"), types };
  const element = document.querySelector("cell-sort");
  await element.load(scenario);
  await element.runTo(1);
  const before = window.memory.buffer.byteLength;
  await element.runTo(seconds);
  return (window.memory.buffer.byteLength - before) / 1e6;
}

/** The API hides its memory, so it is caught on the way in. */
function catchMemory() {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...parts) => {
    const result = await instantiate(...parts);
    window.memory = (result.instance ?? result).exports.memory;
    return result;
  };
}

const host = '<!doctype html><title>Benchmark</title><script src="embed.js"></script><cell-sort autoplay="false">';
const site = await serve({ files: { "host.html": host } });
const browser = await launch();

async function inPage(measure, argument) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(catchMemory);
  await page.goto(`${site.url}host.html`);
  await page.evaluate(() => document.querySelector("cell-sort").ready);
  return page.evaluate(measure, argument).finally(() => page.close());
}

try {
  const results = { ...(await inPage(timeJumps, [400 * HOUR, JUMPS])), memory: [] };
  for (const [cells, hours] of [
    [400, 400],
    [2000, 40],
    [2000, 400],
  ]) {
    results.memory.push({ cells, hours, megabytes: await inPage(memoryGrowth, [cells, hours * HOUR]) });
  }
  console.log(JSON.stringify(results, null, 2));
} finally {
  await browser.close();
  site.close();
}
