/** Scenarios from files and from addresses. */

import { fileLimit, readScenario } from "#wasm/web";
import { messageOf } from "../dom.js";
import { forcesOf } from "./edits.js";

/** @import { Scenario } from "../cellsort.js" */

/**
 * @param {File} file
 * @param {Scenario} settings the forces for a file that has only cells
 * @returns {Promise<{scenario: Scenario, warning?: string}>}
 */
export async function openScenario(file, settings) {
  try {
    const [json, warning] = readScenario(await read(file.stream(), file.size), JSON.stringify(forcesOf(settings)));
    return { scenario: JSON.parse(json), warning };
  } catch (error) {
    throw new Error(`${file.name} was not opened: ${messageOf(error)}`);
  }
}

/**
 * @param {string} url
 * @returns {Promise<Scenario>}
 */
export async function fetchScenario(url) {
  try {
    const response = await fetch(url).catch(() => {
      throw new Error("it could not be reached, or its server does not let this page read it");
    });
    if (!response.ok || !response.body) throw new Error(`its server answered ${response.status}`);
    const bytes = await read(response.body, Number(response.headers.get("content-length")));
    const [json, warning] = readScenario(bytes, "{}");
    if (warning) console.warn(`${url}: ${warning}`);
    return JSON.parse(json);
  } catch (error) {
    throw new Error(`\`src\`: ${url} was not opened: ${messageOf(error)}`);
  }
}

/**
 * Stops at the size limit, whether or not the size was stated truly.
 * @param {ReadableStream<Uint8Array<ArrayBuffer>>} stream
 * @param {number} statedSize
 */
async function read(stream, statedSize) {
  const reader = stream.getReader();
  const chunks = [];
  for (let size = 0; Math.max(size, statedSize) <= fileLimit(); ) {
    const { value } = await reader.read();
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new Error(`it is over the limit of ${fileLimit() / 1e6} MB`);
}
