/** The size of an element, in CSS pixels and in the screen's own. */

/** @typedef {{width: number, height: number, ratio: number}} Size `ratio` is screen pixels to a CSS pixel */

/** Browsers refuse, or crawl on, a canvas of more pixels than this. */
const MOST_PIXELS = 16e6;

/**
 * Reports an element's size at first and on every change, also one of zoom, of screen, or of the scale at which its
 * host shows it, as slides do.
 * @param {Element} element
 * @param {AbortSignal} signal
 * @param {(size: Size) => void} listener
 */
export function watchSize(element, signal, listener) {
  let reported = "";
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const { width, height } = contentRect;
    const scale = element.getBoundingClientRect().width / width;
    const wanted = devicePixelRatio * (scale > 1.01 ? scale : 1);
    const size = { width, height, ratio: Math.min(wanted, Math.sqrt(MOST_PIXELS / (width * height))) };
    if (JSON.stringify(size) !== reported) listener(size);
    reported = JSON.stringify(size);
  });

  /** Observing anew brings a report, after all that a host does about the event at hand. */
  function measure() {
    observer.disconnect();
    observer.observe(element);
  }
  function watchScreen() {
    measure();
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchScreen, { once: true, signal });
  }
  watchScreen();

  // No event tells of a new scale, but these are the occasions for one.
  const sight = new IntersectionObserver(() => signal.aborted || measure());
  sight.observe(element);
  addEventListener("resize", measure, { signal });
  addEventListener("transitionend", ({ propertyName }) => /transform|scale/.test(propertyName) && measure(), {
    signal,
  });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    sight.disconnect();
  });
}
