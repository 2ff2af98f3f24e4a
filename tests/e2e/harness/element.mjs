// Helpers for the tests of <cell-sort>. In each page that they open, `el` is the first element, and it is ready.

import { host, open, site } from "./index.mjs";

export async function whenReady(page) {
  await page.evaluate(async () => {
    await customElements.whenDefined("cell-sort");
    window.el = document.querySelector("cell-sort");
    await el?.ready;
  });
  return page;
}

/** The main page. */
export async function openSimulator(t, options) {
  return whenReady(await open(t, "", options));
}

/** Reloads the main page. */
export async function reload(page) {
  await page.reload();
  return whenReady(page);
}

/** A page of another origin with `html` in it. `files` are served beside it. */
export async function openHost(t, html, { files, ...options } = {}) {
  const script = `<script src="${site.url}embed.js"></script>`;
  const page = `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">${html}${script}`;
  return whenReady(await open(t, await host(t, { "index.html": page, ...files }), options));
}

/** For `prepare`: gives the page the module's `memory`, of which nothing is freed by luck of the garbage collector. */
export const exposeMemory = (page) =>
  page.addInitScript(() => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...args) => {
      const result = await instantiate(...args);
      window.memory = (result.instance ?? result).exports.memory;
      return result;
    };
    window.FinalizationRegistry = undefined;
  });

/** Waits for so many animation frames. */
export function frames(page, count) {
  return page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(window.uncountedFrame ?? requestAnimationFrame);
  }, count);
}

/**
 * Stops the page's clock at `window.now`, in milliseconds, for the test to move on. Frames still come, and each has all
 * the time that it needs. So what the page does by the clock is the same on any machine.
 */
export function holdClock(page) {
  return page.evaluate(() => {
    const request = requestAnimationFrame;
    window.now = Math.ceil(performance.now());
    performance.now = () => window.now;
    window.requestAnimationFrame = (callback) => request(() => callback(window.now));
  });
}

/** Waits until the picture has a size, and its size and place have stayed the same for three frames. */
export function arranged(page) {
  return page.evaluate(async () => {
    for (let [last, same] = ["", 0]; same < 3; ) {
      await new Promise(window.uncountedFrame ?? requestAnimationFrame);
      const box = el.canvas.getBoundingClientRect();
      const now = JSON.stringify([box, el.canvas.width, el.canvas.height]);
      [last, same] = [now, now === last && box.width > 0 ? same + 1 : 0];
    }
  });
}

/** Where a cell is on the screen. */
export async function placeOfCell(page, cell) {
  await arranged(page);
  return page.evaluate((index) => {
    const { x, y } = el.state().start;
    const { centre, span } = el.view();
    const box = el.canvas.getBoundingClientRect();
    const scale = Math.min(box.width, box.height) / span;
    return [
      box.left + box.width / 2 + scale * (x[index] - centre[0]),
      box.top + box.height / 2 - scale * (y[index] - centre[1]),
    ];
  }, cell);
}

/** Two cells that are out of each other's reach. */
export const TWO_CELLS = {
  types: [
    { name: "light", count: 1 },
    { name: "dark", count: 1 },
  ],
  start: { shape: "cells", x: [-40, 40], y: [0, 0], type: [0, 1] },
};

/** A packed aggregate of two types. */
export function packed(cells) {
  return {
    types: ["light", "dark"].map((name) => ({ name, count: cells / 2 })),
    start: { shape: "lattice", spacing: 21 },
  };
}
