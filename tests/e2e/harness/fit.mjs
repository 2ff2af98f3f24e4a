// Steps on the Fit tab.

import { readFile } from "node:fs/promises";
import axe from "axe-core";
import { eventually } from "./eventually.mjs";
import { open } from "./index.mjs";

export async function openTab(t, options) {
  const page = await open(t, "", { reducedMotion: "reduce", ...options });
  await page.getByRole("tab", { name: "Fit" }).click();
  await button(page, "Try an example").waitFor();
  return page;
}

export const button = (page, name, within = "#fit") => page.locator(within).getByRole("button", { name, exact: true });
export const text = (page, words) => page.locator("#fit").getByText(words).first();
export const simulated = (page) => page.evaluate(() => document.querySelector("cell-sort").scenario);

export const drop = (page, name, contents) => dropAll(page, [[name, contents]]);

/** Drops files, each given as its name and its contents. */
export async function dropAll(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      const bytes = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      for (const [name, base64] of files) transfer.items.add(new File([bytes(base64)], name));
      return transfer;
    },
    files.map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]),
  );
  await page.dispatchEvent(".fit-source", "drop", { dataTransfer });
}

/** Presses a button that saves a file, and gives the file's name and text. */
export async function downloaded(page, name, within) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name, within).click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

export async function waitForCells(page, count) {
  await page.locator("#simulate").waitFor();
  await page.waitForFunction((n) => document.querySelector("cell-sort").scenario.start.x?.length === n, count);
}

/** axe finds nothing, in either theme. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await eventually.deepEqual(async () => {
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    }, []);
  }
}

/** Once the gate is shut, every job waits at it. So a test can act while a study is surely under way. */
export function gateJobs() {
  const post = Worker.prototype.postMessage;
  const held = [];
  globalThis.gate = {
    isShut: false,
    held,
    open() {
      this.isShut = false;
      for (const release of held.splice(0)) release();
    },
  };
  Worker.prototype.postMessage = function (...args) {
    if (gate.isShut && args[0]?.name === "study_run") held.push(() => post.apply(this, args));
    else post.apply(this, args);
  };
}
