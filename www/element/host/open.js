/** Scenarios from files and from addresses. */

import { fileLimit, readScenario } from "#wasm/web";
import { messageOf } from "../../errors.js";

/** @import { Scenario } from "../../cellsort.js" */

/**
 * @param {File} file
 * @param {string} forces for a file that has only cells
 */
export async function openScenario(file, forces) {
  try {
    return contents(await read(file.stream(), file.size), forces);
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
    const { scenario, warning } = contents(bytes, "{}");
    if (warning) console.warn(`${url}: ${warning}`);
    return scenario;
  } catch (error) {
    throw new Error(`\`src\`: ${url} was not opened: ${messageOf(error)}`);
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {string} forces
 * @returns {{scenario: Scenario, until?: number, warning?: string}} `until` is the time that an export shows
 */
function contents(bytes, forces) {
  const opened = readScenario(bytes, forces);
  const { scenario, until, warning } = opened;
  opened.free();
  return { scenario: JSON.parse(scenario), until, warning };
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
