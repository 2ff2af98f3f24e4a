// Links name the release that made them, and the page tells when a random run comes from another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { eventually } from "./harness/eventually.mjs";
import { open } from "./harness/index.mjs";
import { RELEASE } from "./harness/node.mjs";
import { AWKWARD, pageAt, press, stoppedAt } from "./harness/steps.mjs";

const fragment = (scenario) => `#until=60&v1=${deflateSync(JSON.stringify(scenario)).toString("base64url")}`;
const note = (page) => page.locator("cell-sort .problem").first();
const releaseOf = (address) => new URLSearchParams(new URL(address).hash.slice(1)).get("release");

test("Share and the address bar name the release, and only the address bar keeps the host's query", async (t) => {
  const page = await pageAt(t, AWKWARD, 60);
  await page.waitForURL((address) => releaseOf(address) === RELEASE);
  await page.evaluate(() => history.replaceState(history.state, "", `?course=a%20b${location.hash}`));
  await press(page, "Share");
  const link = await page.locator("#share-link").inputValue();
  assert.deepEqual([new URL(link).search, releaseOf(link)], ["", RELEASE]);
  await eventually.equal(
    async () => releaseOf((await page.locator("#share-iframe").inputValue()).match(/src="(.*?)"/)[1]),
    RELEASE,
  );
  await press(page, "Close");
  await page.getByRole("tab", { name: "Learn" }).click();
  await eventually.equal(() => new URL(page.url()).search, "?course=a%20b");
});

for (const path of ["", "embed.html"]) {
  test(`${path || "the site"} has a note on a noisy link of another release, and on no other link`, async (t) => {
    for (const [address, from] of [
      [fragment({ ...AWKWARD, version: 1 }), "0.1.0"],
      [`?release=99.0.0${fragment(AWKWARD)}`, "99.0.0"],
      [`?release=${RELEASE}${fragment(AWKWARD)}`],
      [fragment(AWKWARD).replace("#", "#release=98.0.0&"), "98.0.0"],
      [fragment({ ...AWKWARD, noise: 0 })],
      ["#preset=complete-sorting&until=60"],
    ]) {
      const page = await open(t, path + address);
      await stoppedAt(page, 60);
      await eventually.equal(() => note(page).isVisible(), Boolean(from), address);
      if (from)
        await eventually.match(
          () => note(page).innerText(),
          new RegExp(`from cellsort ${from}, and this is ${RELEASE}`),
        );
    }
  });
}

test("the note shows over a link that plays at once, and a change makes the address one of this release", async (t) => {
  const page = await open(t, `?release=99.0.0${fragment(AWKWARD).replace("until=60", "speed=60")}`);
  await note(page).waitFor();
  await page.waitForFunction(() => document.querySelector("cell-sort").summary().time > 0);
  assert.ok(await note(page).isVisible());
  assert.equal(releaseOf(page.url()), "99.0.0");
  await page.$eval("cell-sort", (simulator) => simulator.adjust({ s: 1 }));
  await page.waitForURL((address) => releaseOf(address) === RELEASE);
  await page.reload();
  await eventually.equal(() => page.$eval("cell-sort", (simulator) => simulator.scenario.types.length), 3);
  await eventually.ok(() => note(page).isHidden());
});

test("a link of 0.2 opens", async (t) => {
  const link = readFileSync("tests/fixtures/link-0.2.txt", "utf8").trim();
  const { scenario } = await stoppedAt(await open(t, link.slice(link.indexOf("?"))), 60);
  assert.deepEqual([scenario.noise, scenario.types], [0.05, [{ name: "light", count: 4 }]]);
});
