// Times the module of a built site in Chromium. Each line of standard input is `{root, scenario, seconds, repeats}`,
// and gets a fresh page. A line of JSON answers it, with the best time, the work done, the cells and the peak memory.

import { createInterface } from "node:readline";
import { launch } from "../tests/e2e/harness/browsers.mjs";
import { serve } from "../tests/e2e/harness/server.mjs";

async function measure({ scenario, seconds, repeats }) {
  // The API hides its memory, so catch it on the way in.
  let memory;
  for (const name of ["instantiate", "instantiateStreaming"]) {
    const original = WebAssembly[name];
    WebAssembly[name] = async (...parts) => {
      const result = await original(...parts);
      memory = (result.instance ?? result).exports.memory ?? memory;
      return result;
    };
  }
  const { init, Simulation } = await import("./cellsort.js");
  await init();

  let best = { seconds: Number.POSITIVE_INFINITY };
  for (let repeat = 0; repeat < repeats; repeat++) {
    const begun = performance.now();
    const simulation = new Simulation(scenario);
    simulation.advance(seconds);
    const taken = (performance.now() - begun) / 1000;
    if (taken < best.seconds) {
      const evaluations = simulation.summary().force_evaluations;
      best = { seconds: taken, evaluations, cells: [...simulation.positions()] };
    }
    simulation.free();
  }
  return JSON.stringify({ ...best, bytes: memory.buffer.byteLength });
}

const files = { "empty.html": "<!doctype html><title>Benchmark</title>" };
const browser = await launch();
for await (const line of createInterface(process.stdin)) {
  const request = JSON.parse(line);
  const site = await serve({ root: request.root, files });
  const page = await browser.newPage();
  await page.goto(`${site.url}empty.html`);
  const answer = await page.evaluate(measure, request);
  await page.close();
  site.close();
  console.log(answer);
}
await browser.close();
