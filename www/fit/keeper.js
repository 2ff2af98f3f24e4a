// Keeps the work of the Fit tab for as long as the browser's tab lives.
//
// What is large lies in the vault. Its tickets are in the tab's own storage, with a few notes, and end with the tab.

import { signal } from "@preact/signals-core";
import { thisRelease } from "#wasm/web";
import { inTab } from "../storage.js";
import { discard, renew, seal, sweep, unseal } from "./vault.js";

/** @typedef {import("./vault.js").Ticket} Ticket */
/** @typedef {"table" | "pasted" | "inference" | "fit" | "comparison"} Part */
/**
 * @typedef {object} Notes All that goes with the files.
 * @property {string} name
 * @property {{ id: string, name: string, size: number }[]} [files] which lie one after the other in the part `table`
 * @property {string} [credit]
 * @property {import("./choices.js").Saved} choices
 * @property {[name: string, text: string]} [typed] into a box that has not been left
 * @property {boolean} isCancelled of the inference
 * @property {boolean} isFitted whether the paper's fit for these choices is done or under way
 * @property {import("./comparison.js").Kept} [comparison]
 */
/**
 * A page that finds `isOpen` is in a duplicate of the tab, since a page takes it back as it goes.
 * @typedef {{ release: string, isOpen: boolean, tickets: Partial<Record<Part, Ticket>>, notes?: Notes }} Stored
 */

/** @typedef {{ parts: Partial<Record<Part, Blob>>, notes: Notes | undefined }} Contents */

/** These can be computed again, and hold for one release. */
const ANSWERS = ["inference", "fit", "comparison"];

/** @type {<T>(parts: Partial<Record<Part, T>>) => [Part, T][]} */
const entries = (parts) => /** @type {any} */ (Object.entries(parts).filter(([, value]) => value));

const storedText = () => JSON.stringify(inTab.recall("fit") ?? null);

export class Keeper {
  state = signal(/** @type {"empty" | "kept" | "failed"} */ ("empty"));
  /** @type {Partial<Record<Part, Blob>>} all that should be kept, even if the browser did not take it */
  parts = {};
  /** @type {Notes | undefined} */
  notes;
  /** @type {Stored["tickets"]} */
  #tickets = {};
  /** @type {Set<Part>} */
  #refused = new Set();
  /** What was stored when the user left this page. It stores nothing while they are away. */
  #left = "";
  #isRenewing = false;
  /** Once it has what the tab had stored. Nothing may be changed before. */
  ready = this.#load();

  async #load() {
    const stored = /** @type {Stored | undefined} */ (inTab.recall("fit"));
    this.notes = stored?.notes;
    for (const [part, ticket] of entries(stored?.tickets ?? {})) {
      const holds = stored?.release === thisRelease() || !ANSWERS.includes(part);
      const bytes = holds ? await unseal(ticket) : undefined;
      // A duplicate makes records of its own, so that neither tab can take away the other's.
      if (bytes) this.#hold(part, bytes, stored?.isOpen ? await seal(bytes) : ticket);
      else if (!stored?.isOpen) discard(ticket);
    }
    this.#write();
    this.#renew().then(() => this.#sweep());
    addEventListener("pagehide", () => {
      this.#write(false);
      this.#left = storedText();
    });
    addEventListener("pageshow", () => this.#return());
    addEventListener("focus", () => this.#renew());
    // Not as the page goes: in Safari, a request that is frozen with it can hold up all others.
    document.addEventListener("visibilitychange", () => document.hidden || this.#renew());
  }

  /** The browser may have held this page in memory, while a later one in the same tab cleared or changed the work. */
  async #return() {
    if (!this.#left) return;
    if (this.#left !== storedText()) return location.reload();
    // Firefox shows such a page the tab's storage as it was, so the vault is asked too.
    const areThere = await Promise.all(entries(this.#tickets).map(([, ticket]) => renew(ticket)));
    if (areThere.includes(false)) return location.reload();
    this.#left = "";
    this.#write();
    this.#renew();
  }

  /** @param {Notes | undefined} notes */
  note(notes) {
    this.notes = notes;
    this.#write();
  }

  /** @type {(part: Part, bytes: Blob | undefined) => Promise<void>} */
  async put(part, bytes) {
    this.parts[part] = bytes;
    const ticket = bytes && (await seal(bytes));
    if (this.parts[part] !== bytes) return discard(ticket);
    this.#hold(part, bytes, ticket);
    this.#write();
  }

  /**
   * Stores a table beside the present one, which stays until `replace` is called. Its notes must follow at once.
   * @param {Blob} bytes
   */
  async offer(bytes) {
    const ticket = await seal(bytes);
    const replace = async () => {
      await this.#hold("table", bytes, ticket);
      await this.#sweep();
      // There may be room now.
      if (!ticket && this.parts.table === bytes) await this.put("table", bytes);
    };
    return { replace, withdraw: () => discard(ticket) };
  }

  /** @returns {Contents} */
  get contents() {
    return { parts: { ...this.parts }, notes: this.notes };
  }

  clear() {
    for (const [part] of entries(this.parts)) this.#hold(part, undefined, undefined);
    this.note(undefined);
  }

  /** @param {Contents} contents */
  putBack({ parts, notes }) {
    this.note(notes);
    return Promise.all(entries(parts).map(([part, bytes]) => this.put(part, bytes)));
  }

  /** @type {(part: Part, bytes: Blob | undefined, ticket: Ticket | undefined) => Promise<void>} */
  #hold(part, bytes, ticket) {
    const earlier = this.#tickets[part];
    [this.parts[part], this.#tickets[part]] = [bytes, ticket];
    this.#refused[bytes && !ticket && !ANSWERS.includes(part) ? "add" : "delete"](part);
    return discard(earlier);
  }

  /** Marks the records as in use, and writes again any that the browser refused, or that it or a sweep has taken. */
  async #renew() {
    if (this.#isRenewing || this.#left) return;
    this.#isRenewing = true;
    for (const [part, bytes] of entries(this.parts)) {
      const ticket = this.#tickets[part];
      const isLost = ticket ? !(await renew(ticket)) : this.#refused.has(part);
      if (isLost && bytes === this.parts[part] && !this.#left) await this.put(part, bytes);
    }
    this.#isRenewing = false;
  }

  #sweep() {
    return sweep(entries(this.#tickets).map(([, ticket]) => ticket));
  }

  #write(isOpen = true) {
    if (this.#left) return;
    const isEmpty = !this.notes && entries(this.parts).length === 0;
    /** @type {Stored} */
    const stored = { release: thisRelease(), isOpen, tickets: this.#tickets, notes: this.notes };
    const isTaken = inTab.store("fit", isEmpty ? undefined : stored);
    // What was stored earlier would bring back another table, or other choices.
    if (!isTaken) inTab.store("fit", undefined);
    this.state.value = isEmpty ? "empty" : isTaken && this.#refused.size === 0 ? "kept" : "failed";
  }
}
