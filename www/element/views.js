/** How the parts of an element follow its state. They do so while it has cells, and until it leaves the page. */

import { computed, signal } from "@preact/signals-core";
import { render } from "lit-html";
import { watch as watchAlways } from "./state/signals.js";

const NO_CELLS = Symbol();

/**
 * @param {import("./interface.js").Core} core
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 * @param {() => void} onRendered
 */
export function views({ experiment, frames }, root, life, onRendered) {
  const started = computed(() => experiment.started);
  /** @type {Map<Comment, unknown>} what each view is to show next */
  const due = new Map();

  /**
   * For what is not a control, such as a canvas: calls `act` whenever `read` gives another value.
   * @template T
   * @param {() => T} read
   * @param {(value: T) => unknown} act
   * @param {boolean} [isEarly] whether it does so even before there are cells
   */
  function watch(read, act, isEarly = false) {
    const stop = watchAlways(
      () => (isEarly || started.value ? read() : NO_CELLS),
      (value) => value === NO_CELLS || act(value),
    );
    life.addEventListener("abort", stop);
  }

  /** In a microtask, so that no control is replaced in the middle of its own handler. */
  function renderDue() {
    if (life.aborted) return;
    const shadow = /** @type {ShadowRoot} */ (root.getRootNode());
    const focused = shadow.activeElement;
    for (const [anchor, result] of due) {
      due.delete(anchor);
      render(result, /** @type {HTMLElement} */ (anchor.parentNode), { renderBefore: anchor });
    }
    onRendered();
    const isLost = shadow.activeElement?.matches(":disabled, [hidden], [hidden] *") ?? true;
    if (focused && isLost) root.focus({ preventScroll: true });
  }

  /**
   * A node that keeps before it whatever the `template` makes of the state.
   * @param {() => unknown} template
   * @param {boolean} [isEarly]
   */
  function view(template, isEarly) {
    const anchor = new Comment();
    watch(template, (result) => due.set(anchor, result).size === 1 && queueMicrotask(renderDue), isEarly);
    return anchor;
  }

  /**
   * A value that is too costly to follow each change at once. It gets a frame of its own.
   * @template T
   * @param {() => unknown} read what it depends on
   * @param {() => T} work
   * @returns {{readonly value: T | undefined}}
   */
  function lagging(read, work) {
    const result = signal(/** @type {T | undefined} */ (undefined));
    const job = () => experiment.started && Object.assign(result, { value: work() });
    watch(read, () => frames.inTurn(job));
    return result;
  }
  return { watch, view, lagging };
}
