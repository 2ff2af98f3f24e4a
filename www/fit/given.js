// Takes the files that the user gives, and those in the folders that are dropped.

import { bytesToHex, randomBytes } from "@noble/ciphers/utils.js";

/** @typedef {import("#wasm/lab").Given} Given */
/** @typedef {{ file: File, name: string }} Named The name has any folders before it. */

/** They are checked here so that no more is ever loaded. */
const MOST = { files: 500, bytes: 2_000_000_000, bytesOfTable: 250_000_000, bytesOfImage: 800_000_000 };
/** Of a folder, only these are taken. */
const READABLE = /^[^.~].*\.(csv|tsv|txt|dat|xlsx|dump|tiff?|png|jpe?g)$/i;

/** @type {(name: string, content: BlobPart) => Given} */
export const given = (name, content) => ({ id: bytesToHex(randomBytes(8)), name, blob: new Blob([content]) });

/**
 * Copies the files in the order of their names, so that they stay as they are now whatever happens on the disk.
 * @param {Named[]} named
 * @param {Given[]} beside those that stay
 */
export async function load(named, beside) {
  const most = (/** @type {Named} */ { name }) =>
    /\.(tiff?|png|jpe?g)$/i.test(name) ? MOST.bytesOfImage : MOST.bytesOfTable;
  const large = named.find((own) => own.file.size > most(own));
  if (large) {
    throw new Error(
      `${large.name}: the file is over the limit of ${most(large) / 1e6} MB; export fewer columns or frames`,
    );
  }
  checkLimits([...beside.map(({ blob }) => blob), ...named.map(({ file }) => file)]);
  const files = [...beside];
  for (const { file, name } of [...named].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    files.push(given(name, await file.arrayBuffer()));
  }
  return files;
}

/** @param {Blob[]} blobs */
export function checkLimits(blobs) {
  const size = blobs.reduce((sum, { size }) => sum + size, 0);
  if (blobs.length === 0) throw new Error("This folder holds no table or image.");
  if (blobs.length > MOST.files) throw new Error(`These are over ${MOST.files} files. Give fewer at a time.`);
  if (size > MOST.bytes) {
    throw new Error(`Together the files are over the limit of ${MOST.bytes / 1e9} GB. Give fewer at a time.`);
  }
}

/** @type {(files: ArrayLike<File>) => Named[]} */
export const byName = (files) => Array.from(files, (file) => ({ file, name: file.name }));

/**
 * What is dropped. It must be called while the event lasts.
 * @param {DataTransfer} transfer
 * @returns {Promise<Named[]>}
 */
export async function dropped({ items, files }) {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some(({ isDirectory }) => isDirectory)) return byName(files);
  return (await Promise.all(entries.map((entry) => contents(entry, 3)))).flat();
}

/** @type {(entry: FileSystemEntry, levels: number) => Promise<Named[]>} */
async function contents(entry, levels) {
  if (entry.isFile) {
    if (!READABLE.test(entry.name)) return [];
    const file = await new Promise((...ends) => /** @type {FileSystemFileEntry} */ (entry).file(...ends));
    return [{ file, name: entry.fullPath.slice(1) }];
  }
  if (levels === 0 || entry.name.startsWith(".")) return [];
  const folder = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const all = [];
  while (all.length <= MOST.files) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((...ends) => folder.readEntries(...ends));
    if (batch.length === 0) break;
    for (const own of batch) all.push(...(await contents(own, levels - 1)));
  }
  return all;
}
