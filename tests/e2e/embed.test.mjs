// What Share gives, used as a teacher's students would: in Chromium, Firefox and WebKit.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { eventually } from "./harness/eventually.mjs";
import { BROWSERS, host, open, site } from "./harness/index.mjs";
import { command, ROOT, run, scratch } from "./harness/node.mjs";
import { AWKWARD, pageAt, playing, press, saved, stoppedAt } from "./harness/steps.mjs";
import { HAS_WEBKIT } from "./harness/webkit.mjs";

const TIME = 5432.1;

/** All that a teacher gets from Share, with the cells that they saw. */
async function share(t) {
  const page = await pageAt(t, AWKWARD, TIME);
  const expected = await stoppedAt(page, TIME);
  await press(page, "Share");
  await page.getByLabel("Replayed to").check();
  await page.getByText("What an embed or offline page shows").click();
  await page.getByRole("checkbox", { name: "Repulsion" }).uncheck();
  const [link, iframe, element] = await Promise.all(
    ["link", "iframe", "element"].map((name) => page.locator(`#share-${name}`).inputValue()),
  );
  return { expected, link, iframe, element, offline: await saved(page, "Offline page") };
}

const hostPage = (t, body) => host(t, { "index.html": `<!doctype html><title>A course</title>${body}` });

const sliders = (page) =>
  page.evaluate(() => {
    const inputs = document.querySelector("cell-sort").shadowRoot.querySelectorAll("input[type=range]");
    return [...inputs].filter((input) => input.checkVisibility()).map((input) => input.name);
  });

test("WebKit is among the browsers", { skip: !HAS_WEBKIT && "it needs WebKitWebDriver and xvfb-run" }, async (t) => {
  const page = await open(t, "embed.html", { browser: "webkit" });
  assert.equal(await page.evaluate(() => navigator.vendor), "Apple Computer, Inc.");
});

test("a shared experiment", async (t) => {
  const { expected, link, iframe, element, offline } = await share(t);
  assert.deepEqual(expected.scenario, AWKWARD);

  await t.test("replays bit for bit from its link on the command line", (t) => {
    const out = join(scratch(t), "end.csv");
    run(command(), ["run", link, "--until", `${TIME}s`, "--out", out]);
    const rows = readFileSync(out, "utf8").trim().split("\n").slice(1);
    const [x, y] = [0, 1].map((axis) => rows.map((row) => Number(row.split(",")[axis])));
    assert.deepEqual([x, y], [expected.cells.x, expected.cells.y]);
  });

  for (const browser of BROWSERS) {
    await t.test(`replays bit for bit from its link, in ${browser}`, async (t) => {
      assert.deepEqual(await stoppedAt(await open(t, link, { browser }), TIME), expected);
    });

    await t.test(`runs in a sandboxed iframe, in ${browser}`, async (t) => {
      const url = await hostPage(t, iframe.replace("<iframe", '<iframe sandbox="allow-scripts"'));
      const page = await open(t, url, { browser });
      const frame = await (await page.$("iframe")).contentFrame();
      assert.deepEqual(await stoppedAt(frame, TIME), expected);
      assert.equal(await frame.evaluate(() => origin), "null");
      await eventually(async () => {
        const names = await sliders(frame);
        assert.ok(names.includes("s") && !names.includes("repulsion"), String(names));
      });
    });

    await t.test(`runs from the offline page over file://, in ${browser}`, async (t) => {
      const path = join(scratch(t), offline.name);
      writeFileSync(path, offline.bytes);
      const requests = [];
      const prepare = (page) => page.on("request", (request) => requests.push(request.url()));
      const page = await open(t, pathToFileURL(path), { browser, prepare });
      assert.deepEqual(await stoppedAt(page, TIME), expected);
      assert.ok(!(await sliders(page)).includes("repulsion"));
      requests.push(...(await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name))));
      assert.deepEqual(
        requests.filter((url) => !/^(data|blob):/.test(url) && url !== page.url()),
        [],
      );
    });

    await t.test(`is one of three elements on a page of another origin, in ${browser}`, async (t) => {
      const url = await hostPage(
        t,
        `<style>* { color: red !important } canvas, input, button { display: none !important }</style>${element}
        <cell-sort preset="crystal" autoplay="false" controls="none" plots="none"></cell-sort>
        <details><summary>More</summary><cell-sort preset="collapse"></cell-sort></details>`,
      );
      const page = await open(t, url, { browser });
      await playing(page);
      const look = () =>
        page.evaluate(() =>
          Promise.all(
            [...document.querySelectorAll("cell-sort")].map(async (simulator) => {
              await simulator.ready;
              const { scenario, canvas } = simulator;
              const colour = getComputedStyle(canvas).color;
              return { scenario, colour, time: simulator.summary().time, width: canvas.clientWidth };
            }),
          ),
        );
      await eventually(async () => {
        const [first, paused, folded] = await look();
        assert.deepEqual(first.scenario, AWKWARD);
        assert.ok(first.width > 300 && first.colour !== "rgb(255, 0, 0)");
        assert.deepEqual([paused.scenario.repulsion, paused.time], [100, 0]);
        assert.deepEqual([folded.scenario.repulsion, folded.time], [10, 0]);
      });
      assert.deepEqual(await page.evaluate(() => [scrollY, document.activeElement.localName]), [0, "body"]);

      await page.click("body > details > summary");
      await page.evaluate(() => document.querySelector("details cell-sort").scrollIntoView());
      await page.waitForFunction(() => document.querySelector("details cell-sort").summary().time > 0);
      await eventually(async () => {
        const [, stillPaused, unfolded] = await look();
        assert.ok(unfolded.width > 300 && stillPaused.time === 0);
      });
    });

    for (const path of ["", "embed.html"]) {
      await t.test(`cut short, gets a message on a working ${path || "site"}, in ${browser}`, async (t) => {
        const page = await open(t, path + new URL(link).hash.slice(0, -9), { browser });
        await page.waitForSelector("#problem:not([hidden])");
        await eventually.match(() => page.$eval("#problem", (note) => note.textContent), /cut short or altered/);
        await playing(page);
      });
    }
  }
});

for (const [form, body] of Object.entries({
  "an element": `<script src="${site.url}embed.js"></script><cell-sort></cell-sort>`,
  "an iframe": `<iframe src="${site.url}embed.html" width="900" height="600"></iframe>`,
})) {
  test(`${form} downloads at most 520 kB gzipped, all files counted`, async (t) => {
    const earlier = site.requested.length;
    const page = await open(t, await hostPage(t, body));
    await playing(page.frames().at(-1));
    const files = site.requested.slice(earlier);
    const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(join(ROOT, "dist", name))).length, 0);
    t.diagnostic(`${files.join(", ")}: ${bytes} bytes`);
    assert.ok(bytes > 0 && bytes <= 520_000, `${bytes} bytes; is dist/ a release build?`);
  });
}

test("an element runs under the Content Security Policy that the docs ask for", async (t) => {
  const policy = `default-src 'none'; script-src ${new URL(site.url).origin} 'wasm-unsafe-eval'`;
  const page = `<script src="${site.url}embed.js" defer></script><cell-sort></cell-sort>`;
  await playing(
    await open(t, await host(t, { "index.html": page }, { headers: { "content-security-policy": policy } })),
  );
});
