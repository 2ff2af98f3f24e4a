// The browsers start in a container like that of the Pages workflow: as root, with folders that another user owns.

import assert from "node:assert/strict";
import { chownSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS, host, open } from "./harness/index.mjs";

const skip = process.getuid?.() !== 0 && "only root can give a folder to another user";

// Each test file is a process of its own, so no other sees this.
if (!skip) {
  const folder = mkdtempSync(join(tmpdir(), "cellsort-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  chownSync(folder, 1001, 1001);
  Object.assign(process.env, { HOME: folder, XDG_RUNTIME_DIR: folder });
}

for (const browser of BROWSERS) {
  test(`${browser} starts as root in another user's home`, { skip }, async (t) => {
    const page = await open(t, await host(t, { "index.html": "<!doctype html><title>Host</title>" }), { browser });
    assert.equal(await page.evaluate(() => document.title), "Host");
  });
}
