// Serves dist/ under a sub-path and drives browsers on it. Run a test with `scripts/test e2e FILE`.
//
//   import { open } from "./harness/index.mjs";
//
//   test("…", async (t) => {
//     const page = await open(t, "#fragment", { colorScheme: "dark" });
//   });
//
// The page closes with the test, and fails it if it threw, logged an error or asked another host for anything.
// Outside node:test, use `launch()` from ./browsers.mjs and `serve()` from ./server.mjs.

import assert from "node:assert/strict";
import { after } from "node:test";
import { launch } from "./browsers.mjs";
import { TIMEOUT } from "./eventually.mjs";
import { serve } from "./server.mjs";
import { HAS_WEBKIT, launchWebKit } from "./webkit.mjs";

export const BROWSERS = ["chromium", "firefox", ...(HAS_WEBKIT ? ["webkit"] : [])];

/** The built site: `site.url` ends in a slash. */
export const site = await serve({ base: "/some/course/" });

const running = new Map();

after(async () => {
  for (const browser of running.values()) await (await browser).close();
  site.close();
});

/** Serves `files` (name to text) on an origin of its own until the test ends. Returns its URL. */
export async function host(t, files, options = {}) {
  const server = await serve({ root: "/nonexistent", files, ...options });
  t.after(server.close);
  return server.url;
}

/**
 * Opens `url`, taken relative to the site. Gives a Playwright page, a Puppeteer page for `browser: "firefox"`, and
 * the little of either that webkit.mjs has for `browser: "webkit"`.
 * `expectErrors` matches the errors that the test provokes, and `prepare(page)` runs before loading.
 * Other options go to Playwright's `newContext`.
 */
export async function open(t, url = "", { browser = "chromium", expectErrors, prepare, ...options } = {}) {
  if (!running.has(browser)) running.set(browser, browser === "webkit" ? launchWebKit(TIMEOUT) : launch(browser));
  const instance = await running.get(browser);
  const { viewport = { width: 1366, height: 768 } } = options;
  if (browser === "webkit") return instance.open(t, new URL(url, site.url).href, viewport);
  const context = await (browser === "firefox"
    ? instance.createBrowserContext()
    : instance.newContext({ viewport, ...options }));
  const page = await context.newPage();
  if (browser === "firefox") await page.setViewport(viewport);
  page.setDefaultTimeout(TIMEOUT);

  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack ?? String(error)));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => {
    const isRemote = /^https?:/.test(request.url()) && new URL(request.url()).hostname !== "127.0.0.1";
    if (isRemote) problems.push(`asked for ${request.url()}`);
  });
  t.after(async () => {
    const unexpected = problems.filter((problem) => !expectErrors?.test(problem));
    await context.close();
    assert.deepEqual(unexpected, []);
  });

  await prepare?.(page);
  await page.goto(new URL(url, site.url).href);
  return page;
}
