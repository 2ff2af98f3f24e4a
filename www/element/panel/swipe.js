/** A browser moves a slider to a finger as soon as it lands, even if the finger then only scrolls the page. */

/** In CSS pixels. A finger that has moved this far has shown its direction. */
const SLOP = 8;

/**
 * Holds back the `input` of a slider under a finger until that lifts or goes sideways, and undoes it if it swipes.
 * @param {HTMLElement} root which holds the sliders
 */
export function guardSwipes(root) {
  /** @typedef {{x: number, y: number, value: string, swiping: boolean}} Touch */
  /** @typedef {(input: HTMLInputElement, touch: Touch, event: PointerEvent) => void} Handler */
  /** @type {WeakMap<EventTarget, Touch>} */
  const touches = new WeakMap();

  /** @type {Handler} */
  function accept(input, { swiping, value }) {
    if (!swiping && touches.delete(input) && input.value !== value) input.dispatchEvent(new Event("input"));
  }
  /** @type {Handler} */
  function undo(input, touch) {
    [touch.swiping, input.value] = [true, touch.value];
  }
  /** @type {Record<string, Handler>} */
  const handlers = {
    pointermove(input, touch, event) {
      const [across, down] = [event.clientX - touch.x, event.clientY - touch.y].map(Math.abs);
      if (Math.max(across, down) > SLOP) (across >= down ? accept : undo)(input, touch, event);
    },
    input(input, touch, event) {
      event.stopPropagation();
      if (touch.swiping) undo(input, touch, event);
    },
    ...{ pointerup: accept, pointercancel: undo },
  };
  for (const type of ["touchend", "touchcancel", "keydown"]) handlers[type] = (input) => touches.delete(input);

  /** @param {any} event */
  function listen(event) {
    const touch = touches.get(event.target);
    if (touch) handlers[event.type](event.target, touch, event);
  }
  for (const type of Object.keys(handlers)) root.addEventListener(type, listen, { capture: true, passive: true });
  root.addEventListener("pointerdown", ({ target, pointerType, clientX: x, clientY: y }) => {
    if (!(target instanceof HTMLInputElement && target.type === "range")) return;
    if (pointerType === "touch") touches.set(target, { x, y, value: target.value, swiping: false });
    else touches.delete(target);
  });
}
