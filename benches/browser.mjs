// Measures the built page in Chromium, and prints JSON. Run `scripts/build` first.
//
//   frame rate     while playing with every plot on, over that of an empty page in the same browser
//   longest task   on the main thread, from the browser's trace, while a mouse drags a slider
//
// With the argument `ball` it measures only the frame rate, of a noisy ball that is turned in every frame.

import { launch } from "../tests/e2e/harness/browsers.mjs";
import { serve } from "../tests/e2e/harness/server.mjs";

const SECONDS = 6;
const WARM_UP_MS = 2000;
const IS_BALL = process.argv.includes("ball");
const BALL = {
  dimensions: 3,
  reach: 40,
  noise: 0.055,
  adhesion: [
    [3.4, 2],
    [2, 3.4],
  ],
};

const round = (value) => Number(value.toPrecision(3));

const site = await serve({ files: { "empty.html": "<!doctype html><title>Empty</title>" } });
const browser = await launch();

async function withPage(path, measure) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    await page.goto(site.url + path);
    return await measure(page);
  } finally {
    await page.close();
  }
}

/** Plays a packed aggregate at the speed of the sorting preset, and in a plane with its forces. */
async function play(page, cells) {
  const types = ["light", "dark"].map((name) => ({ name, count: cells / 2 }));
  await page.evaluate(
    async (scenario) => {
      await customElements.whenDefined("cell-sort");
      const element = document.querySelector("cell-sort");
      await element.ready;
      await element.load(scenario);
      element.play();
    },
    { types, start: { shape: "lattice", spacing: 21 }, ...(IS_BALL && BALL) },
  );
  await page.waitForTimeout(WARM_UP_MS);
}

/** Runs in the page. A picture is counted when the cells are painted, whether or not a frame is. */
async function countFrames({ seconds, turns }) {
  const element = document.querySelector("cell-sort");
  const { putImageData } = CanvasRenderingContext2D.prototype;
  let [frames, pictures] = [0, 0];
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    pictures += 1;
    putImageData.apply(this, args);
  };
  const startTime = element?.summary().time;
  const canvas = turns && element.shadowRoot.querySelector("[role=application]");
  const turn = () => {
    const pose = () => String(element.view().pose?.turn);
    const before = pose();
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    if (pose() === before) throw new Error("the ball does not turn");
  };
  const start = await new Promise(requestAnimationFrame);
  let now = start;
  for (; now - start < 1000 * seconds; frames++) {
    if (turns) turn();
    now = await new Promise(requestAnimationFrame);
  }
  return { frames, pictures, seconds: (now - start) / 1000, simulated: element?.summary().time - startTime };
}

async function frameRate(page, cells, emptyRate) {
  await play(page, cells);
  const { frames, pictures, seconds, simulated } = await page.evaluate(countFrames, {
    seconds: SECONDS,
    turns: IS_BALL,
  });
  return {
    cells,
    frames_per_second: round(frames / seconds),
    ratio_to_empty_page: round(frames / seconds / emptyRate),
    pictures_per_second: round(pictures / seconds),
    simulated_seconds_per_frame: round(simulated / frames),
  };
}

/** Drags the repulsion slider to and fro, across F*, at about the rate of a real mouse. */
async function drag(page) {
  const { x, y, width, height } = await page.locator("input[name=repulsion]").boundingBox();
  await page.mouse.move(x + 0.66 * width, y + height / 2);
  await page.mouse.down();
  let moves = 0;
  for (const start = Date.now(); Date.now() - start < 1000 * SECONDS; moves++) {
    await page.mouse.move(x + (0.66 + 0.2 * Math.sin(moves / 10)) * width, y + height / 2);
  }
  await page.mouse.up();
  return moves;
}

async function longestTask(page, cells) {
  await play(page, cells);
  const time = () => page.evaluate(() => document.querySelector("cell-sort").summary().time);
  const before = await time();
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  const moves = await drag(page);
  const { traceEvents } = JSON.parse(await browser.stopTracing());

  const thread = ({ pid, tid }) => `${pid}:${tid}`;
  const main = new Set(traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(thread));
  const tasks = traceEvents.filter((event) => event.name === "RunTask" && event.dur && main.has(thread(event)));
  if (tasks.length < moves) throw new Error("the trace lacks the main thread's tasks");
  const longest = (field) => round(tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000);
  return {
    cells,
    mouse_moves: moves,
    longest_task_ms: longest("dur"),
    longest_task_cpu_ms: longest("tdur"),
    tasks_over_16_ms: tasks.filter((task) => task.dur > 16_000).length,
    simulated_seconds: round((await time()) - before),
  };
}

try {
  const empty = await withPage("empty.html", (page) => page.evaluate(countFrames, { seconds: SECONDS }));
  const emptyRate = empty.frames / empty.seconds;
  const results = {
    browser: `Chromium ${browser.version()}`,
    empty_page_frames_per_second: round(emptyRate),
    playing: [],
  };
  for (const cells of IS_BALL ? [5000, 30_000] : [10_000, 50_000])
    results.playing.push(await withPage("", (page) => frameRate(page, cells, emptyRate)));
  if (!IS_BALL) results.dragging = await withPage("", (page) => longestTask(page, 100_000));
  console.log(JSON.stringify(results, null, 2));
} finally {
  await browser.close();
  site.close();
}
