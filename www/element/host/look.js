/**
 * The element's colours and font: a light or a dark theme, with whatever the host has set through `--cellsort-*`.
 *
 * A canvas cannot read CSS, and no event tells of a new custom property. So hidden probes take on the host's values.
 * A new colour ends a transition on one, and a new font gives them another size.
 */

import { Palette } from "#wasm/web";
import { h } from "../../dom.js";
import { observe } from "../state/signals.js";

const COLOURS = ["background", "text", "accent"];

/**
 * For each token of theme.css that follows the host's background and text, the percentage of text in it.
 * `Palette` has the same for the canvases.
 */
const SHADES = { "--page": 4, "--sunken": 8, "--line": 15, "--edge": 55, "--muted": 76 };

export class Look {
  isDark = false;
  /** What the canvases are painted with. */
  palette = new Palette(false);
  /** It goes beside the themed root, so that it inherits from the host alone. */
  probes = h("div", { class: "probes", "aria-hidden": "true" }, COLOURS.map(probe));

  #host;
  #root;
  #signal;
  #systemDark = matchMedia("(prefers-color-scheme: dark)");
  #applied = "";

  /**
   * @param {HTMLElement} host
   * @param {HTMLElement} root the element that has the tokens of theme.css
   * @param {AbortSignal} signal
   */
  constructor(host, root, signal) {
    observe(this, "palette");
    this.#host = host;
    this.#root = root;
    this.#signal = signal;
    const read = () => this.read();
    this.#systemDark.addEventListener("change", read, { signal });
    this.probes.addEventListener("transitionend", read);
    // Not within the observer's own round, in which a change of size is an error.
    const observer = new ResizeObserver(() => setTimeout(read));
    observer.observe(this.probes);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      this.palette.free();
    });
  }

  read() {
    if (this.#signal.aborted) return;
    const [background, text, accent] = [...this.probes.children].map(colourOf);
    const font = getComputedStyle(this.probes).getPropertyValue("--cellsort-font").trim();
    this.isDark = this.#suitsDark(background, text);

    // The width tells when a web font has arrived.
    const wanted = JSON.stringify([this.isDark, background, text, accent, font, font && this.probes.offsetWidth]);
    if (wanted === this.#applied) return;
    this.#applied = wanted;
    this.#root.dataset.theme = this.isDark ? "dark" : "light";
    this.#root.style.cssText = tokens(background, text, accent);
    this.#root.style.fontFamily = font;
    this.palette.free();
    this.palette = new Palette(this.isDark, background, text, accent, this.#root.style.fontFamily || undefined);
  }

  /**
   * The host's colours come first, since only one theme can be read beside them.
   * @param {number} [background]
   * @param {number} [text]
   */
  #suitsDark(background, text) {
    if (background !== undefined) return isDark(background);
    if (text !== undefined) return !isDark(text);
    const asked = this.#host.getAttribute("theme")?.toLowerCase();
    return asked === "dark" || (asked !== "light" && this.#systemDark.matches);
  }
}

/**
 * Mixing turns any colour into sRGB, and anything else into a transparent one.
 * @param {string} name
 */
function probe(name) {
  return h("i", { style: `background-color: color-mix(in srgb, var(--cellsort-${name}), var(--cellsort-${name}))` });
}

/**
 * The colour of a probe as 0xRRGGBB, if it is opaque.
 * @param {Element} probe
 */
function colourOf(probe) {
  const colour = getComputedStyle(probe).backgroundColor;
  const [red, green, blue, alpha = 1] = (colour.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);
  if (blue === undefined || alpha < 1) return undefined;
  const scale = colour.startsWith("color(") ? 255 : 1;
  return [red, green, blue].reduce((sum, part) => 256 * sum + Math.round(Math.max(0, Math.min(255, scale * part))), 0);
}

/**
 * Whether white has more contrast with it than black, by the relative luminance of WCAG.
 * @param {number} colour
 */
function isDark(colour) {
  const [red, green, blue] = [16, 8, 0].map((shift) => (((colour >> shift) & 255) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.18;
}

/**
 * The tokens of theme.css that the host's colours replace, as CSS.
 * @type {(background?: number, text?: number, accent?: number) => string}
 */
function tokens(background, text, accent) {
  /** @param {number} colour */
  const css = (colour) => `#${colour.toString(16).padStart(6, "0")}`;
  /** @type {(token: string, percent: number) => string} */
  const tint = (token, percent) => `color-mix(in srgb, var(${token}) ${percent}%, var(--surface))`;
  const rules = [];
  if (background !== undefined) rules.push(`--surface: ${css(background)}`);
  if (text !== undefined) rules.push(`--ink: ${css(text)}`);
  if (rules.length) rules.push(...Object.entries(SHADES).map(([token, share]) => `${token}: ${tint("--ink", share)}`));
  if (accent !== undefined) rules.push(`--accent: ${css(accent)}`, `--on-accent: ${isDark(accent) ? "#fff" : "#000"}`);
  if (rules.length) rules.push(`--accent-soft: ${tint("--accent", 12)}`);
  return rules.join("; ");
}
