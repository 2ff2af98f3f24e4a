// Bytes of any size on the browser's disk, which only the holder of their ticket can read.
//
// The cipher is a library's, since a site on plain http has no `crypto.subtle`.

import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { bytesToHex, hexToBytes, numberToBytesBE, randomBytes } from "@noble/ciphers/utils.js";
import { createStore, del, get, getMany, keys, set } from "idb-keyval";

/** @typedef {{ id: string, key: string, size: number }} Ticket */

/** Under `[id]` is when a record was last in use, and under `[id, index]` each piece. The number is the version. */
const records = createStore("cellsort.1.vault", "records");
/** After so many milliseconds without an answer, storage counts as blocked, so that the tab can go on without it. */
const PATIENCE = 20_000;
/** @type {typeof records} */
const disk = (mode, use) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE);
    records(mode, use)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
/** The bytes of a piece. The page stays responsive between two. */
const PIECE = 4_000_000;
/** What other tabs may leave behind: for so many milliseconds, and enough for one table of the largest size. */
const MOST = { age: 7 * 24 * 3600 * 1000, pieces: 70 };

/** @type {(ticket: Ticket, index: number) => ReturnType<typeof chacha20poly1305>} no key seals two records */
const cipher = ({ key }, index) => chacha20poly1305(hexToBytes(key), numberToBytesBE(index, 12));

/**
 * @param {Blob} blob
 * @returns {Promise<Ticket | undefined>} none if storage is full or blocked
 */
export async function seal(blob) {
  const ticket = { id: bytesToHex(randomBytes(8)), key: bytesToHex(randomBytes(32)), size: blob.size };
  try {
    await set([ticket.id], Date.now(), disk);
    for (let index = 0; index * PIECE < blob.size; index++) {
      const piece = new Uint8Array(await blob.slice(index * PIECE, (index + 1) * PIECE).arrayBuffer());
      await set([ticket.id, index], cipher(ticket, index).encrypt(piece), disk);
    }
    return ticket;
  } catch {
    discard(ticket);
    return undefined;
  }
}

/**
 * @param {Ticket} ticket
 * @returns {Promise<Blob | undefined>} none if they are gone or damaged
 */
export async function unseal(ticket) {
  try {
    const pieces = [];
    for (let index = 0; index * PIECE < ticket.size; index++) {
      const piece = /** @type {Uint8Array} */ (await get([ticket.id, index], disk));
      pieces.push(new Blob([/** @type {BlobPart} */ (cipher(ticket, index).decrypt(piece))]));
    }
    return new Blob(pieces);
  } catch {
    return undefined;
  }
}

/**
 * Marks a record as in use, and says whether it is still there.
 * @param {Ticket} ticket
 */
export async function renew({ id }) {
  try {
    if ((await get([id], disk)) === undefined) return false;
    await set([id], Date.now(), disk);
    return true;
  } catch {
    return false;
  }
}

/** @param {{ id: string } | undefined} ticket */
export async function discard(ticket) {
  try {
    if (ticket) await del(/** @type {any} */ (IDBKeyRange.bound([ticket.id], [ticket.id, Infinity])), disk);
  } catch {
    // Without its ticket it is unreadable, and a later sweep takes it.
  }
}

/**
 * Removes the records of other tabs that have been out of use the longest. Nothing tells a tab that was closed from one
 * that is on another site for now, so the latest are spared.
 * @param {Ticket[]} own
 */
export async function sweep(own) {
  try {
    const all = /** @type {[string, number?][]} */ (await keys(disk));
    const ids = [...new Set(all.map(([id]) => id))].filter((id) => !own.some((ticket) => ticket.id === id));
    const heads = ids.map((id) => [id]);
    const used = await getMany(heads, disk);
    const others = ids.map((id, index) => ({ id, age: Date.now() - (used[index] ?? 0) }));
    let pieces = 0;
    for (const record of others.sort((a, b) => a.age - b.age)) {
      pieces += all.filter(([id, index]) => id === record.id && index !== undefined).length;
      if (record.age > MOST.age || pieces > MOST.pieces) await discard(record);
    }
  } catch {
    // Storage is blocked, which the user hears of when there is something to keep.
  }
}
