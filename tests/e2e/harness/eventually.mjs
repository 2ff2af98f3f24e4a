// Assertions that wait. The page answers an action in a later task or frame, so one reading may come too soon.
//
//   await eventually.equal(() => rows.count(), 3);
//   await eventually(async () => assert.ok((await box()).y < (await other()).y));
//
// Use a plain `assert` on the page only for what must not change, or what a promise of the API has just vouched for.

import assert from "node:assert/strict";
import { setTimeout as wait } from "node:timers/promises";

/** Long enough for a loaded machine; a passing test never waits for it. */
export const TIMEOUT = Number(process.env.CELLSORT_PATIENCE ?? 120) * 1000;

/** Runs `check` until it no longer throws, and gives its result. When time is up, it throws what `check` last threw. */
export async function eventually(check, timeout = TIMEOUT) {
  for (const end = Date.now() + timeout; ; await wait(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

// As in `assert`, except that the first argument is a function that reads the actual value.
for (const name of ["ok", "equal", "notEqual", "deepEqual", "notDeepEqual", "match", "doesNotMatch"]) {
  eventually[name] = (read, ...rest) =>
    eventually(async () => {
      const message = name === "ok" && rest.length === 0 ? [`never true: ${read}`] : [];
      assert[name](await read(), ...rest, ...message);
    });
}
