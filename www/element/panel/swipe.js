/** A browser moves a slider to a finger as soon as it lands, even if the finger then only scrolls the page. */

/** In CSS pixels. A finger that has moved this far has shown its direction. */
const SLOP = 8;

/**
 * Reports each move of a slider. That of a finger waits until it lifts or goes sideways, and is undone if it swipes.
 * @param {HTMLInputElement} input
 * @param {() => void} onMove
 */
export function onSlide(input, onMove) {
  /** @type {{x: number, y: number, value: string, swiping: boolean} | undefined} */
  let touch;

  function accept() {
    if (!touch || touch.swiping) return;
    const moved = input.value !== touch.value;
    touch = undefined;
    if (moved) onMove();
  }

  function undo() {
    if (!touch) return;
    touch.swiping = true;
    input.value = touch.value;
  }

  input.addEventListener("pointerdown", ({ pointerType, clientX: x, clientY: y }) => {
    touch = pointerType === "touch" ? { x, y, value: input.value, swiping: false } : undefined;
  });
  input.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!touch) return;
    const [across, down] = [clientX - touch.x, clientY - touch.y].map(Math.abs);
    if (Math.max(across, down) > SLOP) (across >= down ? accept : undo)();
  });
  input.addEventListener("pointerup", accept);
  input.addEventListener("pointercancel", undo);
  for (const type of ["touchend", "touchcancel", "keydown"]) {
    input.addEventListener(type, () => {
      touch = undefined;
    });
  }
  input.addEventListener("input", () => {
    if (!touch) onMove();
    else if (touch.swiping) undo();
  });
}
