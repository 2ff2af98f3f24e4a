/**
 * Unpacks the WebAssembly module that the build inlines. It is in the LZMA format of Igor Pavlov's SDK, which is a quarter
 * smaller than deflate, the only one that every browser unpacks by itself.
 */

import { nextTask } from "./timing.js";

/** The page gets a turn after so many bytes, which take some milliseconds. */
const SLICE = 1 << 17;
/** The properties, the size of the dictionary, and that of the content. */
const HEADER = 13;

// Where each table of probabilities begins. The first four have 16 entries for each of the 12 states.
const IS_MATCH = 0;
const IS_LONG_REPEAT = 192;
const WHICH_REPEAT = 384;
const DISTANCE_SLOT = 576;
const NEAR_DISTANCE = 832;
const DISTANCE_END = 960;
const MATCH_LENGTH = 976;
const REPEAT_LENGTH = 1490;
const LITERAL = 2004;

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Reads bits from a range code. Each has a probability of being 0, in 2048ths, which adapts to what is read. */
class RangeDecoder {
  /**
   * @param {Uint8Array} input
   * @param {number} contexts
   */
  constructor(input, contexts) {
    this.input = input;
    this.chances = new Uint16Array(contexts).fill(1024);
    this.at = HEADER + 5;
    // Both are unsigned, but kept as signed 32-bit numbers, which engines hold in registers.
    this.range = -1;
    this.code = new DataView(input.buffer, input.byteOffset).getInt32(HEADER + 1);
  }

  /** @param {number} context */
  bit(context) {
    const chance = this.chances[context];
    const bit = this.split(Math.imul(this.range >>> 11, chance), false);
    this.chances[context] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    return bit;
  }

  /** @type {(bound: number, isHalf: boolean) => number} */
  split(bound, isHalf) {
    const bit = this.code >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit) this.code = (this.code - bound) | 0;
    this.range = bit && !isHalf ? (this.range - bound) | 0 : bound;
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.code = (this.code << 8) | this.input[this.at++];
    }
    return bit;
  }

  /** @param {number} count of bits that are as likely 0 as 1 */
  evenBits(count) {
    let value = 0;
    for (let k = 0; k < count; k++) value = (value << 1) | this.split(this.range >>> 1, true);
    return value;
  }

  /** @type {(table: number, bits: number) => number} highest bit first, each in the context of those before it */
  number(table, bits) {
    let node = 1;
    for (let k = 0; k < bits; k++) node = (node << 1) | this.bit(table + node);
    return node - (1 << bits);
  }

  /** @type {(table: number, bits: number) => number} lowest bit first */
  reversed(table, bits) {
    const read = this.number(table, bits);
    let value = 0;
    for (let k = 0; k < bits; k++) value = (value << 1) | ((read >> k) & 1);
    return value;
  }

  /** @type {(table: number, expected: number) => number} a byte, while it agrees with the `expected` one, if that is not -1 */
  literal(table, expected) {
    let node = 1;
    for (let k = 7; k >= 0; k--) {
      const guess = (expected >> k) & 1;
      const agrees = expected >= 0 && (expected | 256) >> (k + 1) === node;
      node = (node << 1) | this.bit(table + node + (agrees ? (1 + guess) << 8 : 0));
    }
    return node & 255;
  }

  /** @type {(table: number, phase: number) => number} */
  length(table, phase) {
    if (!this.bit(table)) return 2 + this.number(table + 2 + 8 * phase, 3);
    if (!this.bit(table + 1)) return 10 + this.number(table + 130 + 8 * phase, 3);
    return 18 + this.number(table + 258, 8);
  }

  /** @param {number} length of the match */
  distance(length) {
    const slot = this.number(DISTANCE_SLOT + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot + 1;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + 1 + this.reversed(NEAR_DISTANCE + base - slot, bits);
    return base + 1 + (this.evenBits(bits - 4) << 4) + this.reversed(DISTANCE_END, 4);
  }
}

/** @param {Uint8Array} input a whole `.lzma` file that states the size of its content, with the usual properties */
export async function unpack(input) {
  const output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(5, true));
  const coder = new RangeDecoder(input, LITERAL + 8 * 768);
  /** The last four distances. */
  const recent = [1, 1, 1, 1];
  /** What the last few items were. It is under 7 after a literal. */
  let state = 0;

  /** @type {(at: number) => number} reads the item that begins there, and gives its length */
  function item(at) {
    const phase = at & 3;
    if (!coder.bit(IS_MATCH + 16 * state + phase)) {
      const before = at > 0 ? output[at - 1] : 0;
      output[at] = coder.literal(LITERAL + 768 * (before >> 5), state < 7 ? -1 : output[at - recent[0]]);
      state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      return 1;
    }
    const choices = WHICH_REPEAT + 16 * state;
    let [rank, length] = [0, 1];
    let distance;
    if (coder.bit(choices)) {
      while (rank < 3 && coder.bit(choices + 1 + rank)) rank++;
      if (rank > 0 || coder.bit(IS_LONG_REPEAT + 16 * state + phase)) length = coder.length(REPEAT_LENGTH, phase);
      distance = recent[rank];
      state = state >= 7 ? 11 : length > 1 ? 8 : 9;
    } else {
      rank = 3;
      length = coder.length(MATCH_LENGTH, phase);
      distance = coder.distance(length);
      state = state >= 7 ? 10 : 7;
    }
    for (; rank > 0; rank--) recent[rank] = recent[rank - 1];
    recent[0] = distance;
    for (let to = at; to < at + length; to++) output[to] = output[to - distance];
    return length;
  }

  for (let at = 0; at < output.length; await nextTask()) {
    for (const end = Math.min(at + SLICE, output.length); at < end; ) at += item(at);
  }
  return output;
}
