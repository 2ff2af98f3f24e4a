// What tests need outside the browser: scratch folders, programs, and the command line.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

export const RELEASE = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version;

/** An empty folder outside the checkout, until the test ends. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "cellsort-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs a program and returns its output. If it fails, the error holds what it printed. */
export function run(program, args, options = {}) {
  return execFileSync(program, args, { cwd: ROOT, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8, ...options });
}

let built;

/** The path of the `cellsort` command, built from this checkout. */
export function command() {
  // With a test, the dependencies have the features that `cargo test` built them with, and nothing is compiled twice.
  // Natively, this one is empty.
  built ??= run("cargo", ["build", "--locked", "--bin", "cellsort", "--test", "wasm", "--message-format=json"])
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .find(({ executable, target }) => executable && target.name === "cellsort").executable;
  return built;
}
