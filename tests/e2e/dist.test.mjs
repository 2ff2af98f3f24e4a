// What dist/ publishes of the machine that built it: nothing.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { unpack } from "../../www/unpack.js";
import { ROOT } from "./harness/node.mjs";

const DIST = join(ROOT, "dist");
const WASM = Buffer.from("\0asm");
const skip = existsSync(join(DIST, "cellsort.js.map")) && "only a release is published";

/** Each file by name, and each module that is packed into one. */
async function contents() {
  const found = new Map();
  for (const name of readdirSync(DIST)) {
    const bytes = readFileSync(join(DIST, name));
    found.set(name, bytes);
    for (const [base64] of bytes.toString("latin1").matchAll(/[A-Za-z0-9+/]+/g)) {
      if (base64.length < 100_000) continue;
      found.set(`the module in ${name}`, Buffer.from(await unpack(Buffer.from(base64, "base64"))));
    }
  }
  return found;
}

test("a release holds no path of its builder, and keeps its SIMD", { skip }, async () => {
  const files = await contents();
  const modules = ["cellsort.js", "embed.js", "embed.html"].map((name) => `the module in ${name}`);
  for (const name of [...modules, "cellsort_lab_bg.wasm"]) {
    assert.ok(files.get(name)?.subarray(0, 4).equals(WASM), name);
    // The instruction f32x4.mul. Flags for paths would have dropped it, if they had replaced those for SIMD.
    assert.ok(files.get(name).toString("latin1").split("\xfd\xe6\x01").length > 20, `${name} has no SIMD`);
  }

  const { CARGO_HOME, RUSTUP_HOME, XDG_CACHE_HOME } = process.env;
  const folders = [ROOT, homedir(), CARGO_HOME, RUSTUP_HOME, XDG_CACHE_HOME].filter((folder) => folder?.length > 1);
  const signs = [...folders.map((folder) => join(folder, "/")), "/.cargo/", "/.rustup/"];
  const leaks = [...files].flatMap(([name, bytes]) =>
    signs
      .map((sign) => bytes.indexOf(sign))
      .filter((at) => at >= 0)
      .map((at) => `${name}: ${bytes.toString("latin1", at, at + 100)}`),
  );
  assert.deepEqual(leaks, []);
});
