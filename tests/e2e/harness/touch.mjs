// A finger, in Chromium. Its touches scroll, linger and tap as real ones do.

import { frames } from "./element.mjs";

export const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };

export async function fingerOn(page) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, places) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: places.map(([x, y], id) => ({ x, y, id })) });
  const along = ([x, y], [right, down], step) => [x + (right * step) / 5, y + (down * step) / 5];
  const steps = [1, 2, 3, 4, 5];

  return {
    /** Without `ready`, it moves at once: the events are sent together, however busy the machine. */
    async drag(from, by, ready) {
      const landed = touch("touchStart", [from]);
      if (ready) await landed.then(ready);
      await touch("touchMove", [along(from, by, 1)]);
      for (const step of steps.slice(1)) await touch("touchMove", [along(from, by, step)]);
      await touch("touchEnd", []);
      await frames(page, 2);
    },

    async tap(place) {
      await Promise.all([touch("touchStart", [place]), touch("touchEnd", [])]);
      await frames(page, 2);
    },

    async spread([x, y]) {
      const fingers = (step) => [-1, 1].map((side) => along([x + 20 * side, y], [40 * side, 0], step));
      await touch("touchStart", fingers(0));
      for (const step of steps) await touch("touchMove", fingers(step));
      await touch("touchEnd", []);
    },
  };
}

/** Waits until a cell has been picked up. */
export const pickedUp = (page) => page.locator("cell-sort .ring").waitFor();
