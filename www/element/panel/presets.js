/** The gallery of presets, and the line over the cells that says what to watch. */

import { computed, signal } from "@preact/signals-core";
import { html, nothing, svg } from "lit-html";
import { preset } from "../../api/scenario.js";
import { h } from "../../dom.js";
import { counted } from "../format.js";
import { drawing, icon, typeLooks } from "../icons.js";
import { allPresets, presetNamed as named } from "../state/declared.js";

/** @import { Preset } from "../../generated/page.js" */

/** So many presets are on show at first. The rest wait behind a button. */
const FIRST_PRESETS = 9;

/** @param {import("../interface.js").Context} context */
export function presetParts({ experiment, player, choice, view, watch }) {
  const all = allPresets();
  const matching = computed(() => named(experiment.newest.facts.preset));
  const showsAll = signal(false);

  /** @param {Preset} entry */
  async function choose({ name, speed }) {
    const scenario = preset(name);
    await experiment.restart(scenario, true);
    if (!experiment.shows(scenario)) return;
    player.speed = speed;
    choice.wanted = {};
    player.playIfWelcome();
  }

  async function showMore() {
    showsAll.value = true;
    await undefined;
    const buttons = gallery.querySelectorAll("button");
    buttons[all.length - 1].scrollIntoView({ block: "nearest", inline: "nearest" });
    buttons[FIRST_PRESETS].focus({ preventScroll: true });
  }

  /** @param {Preset} entry */
  const button = (entry) => html`<button type="button" class="quiet" title=${entry.watch} @click=${() => choose(entry)}
    ?hidden=${!showsAll.value && all.indexOf(entry) >= FIRST_PRESETS}
    aria-pressed=${entry === matching.value}>${sketch(entry)}${entry.title}</button>`;
  const more = html`<button type="button" class="quiet more muted" title="More experiments"
    @click=${showMore}>More${icon("more")}</button>`;
  const groups = () =>
    Object.entries({ "From the paper": true, "Our additions": false }).map(
      ([label, fromPaper]) => html`<div role="group" aria-label="Presets: ${label}">
        <div class="heading">${label}</div>
        ${all.filter((entry) => entry.from_paper === fromPaper).map(button)}${fromPaper || showsAll.value ? nothing : more}
      </div>`,
    );
  const gallery = h("div", { class: "presets", "data-controls": "presets" }, view(groups));

  function begin() {
    const match = matching.value;
    if (match) requestAnimationFrame(() => reveal(gallery.querySelectorAll("button")[all.indexOf(match)], gallery));
  }
  watch(() => experiment.run, begin);
  watch(
    () => matching.value,
    (match) => {
      showsAll.value ||= all.slice(FIRST_PRESETS).some((entry) => entry === match);
    },
  );

  function caption() {
    const [match, origin] = [matching.value, named(experiment.run.firstFacts.preset)];
    const cells = experiment.arriving?.run.facts.cells ?? experiment.run.roster.ids.length;
    const title = match?.title ?? (origin ? `${origin.title}, with your changes` : "Your scenario");
    const words = match?.watch ?? `${counted(cells, "cell")} of ${counted(experiment.present.types.length, "type")}`;
    return html`<strong>${title}</strong> <span>${words}</span>`;
  }
  const attributes = { class: "caption", part: "caption", "data-controls": "presets" };
  return { presets: gallery, caption: h("p", attributes, view(caption)) };
}

/**
 * Scrolls the gallery until a button is in view. Unlike `scrollIntoView`, it leaves the host page where it is.
 * @param {Element} button
 * @param {Element} gallery
 */
function reveal(button, gallery) {
  const [inner, outer] = [button, gallery].map((element) => element.getBoundingClientRect());
  /** @type {(start: number, end: number) => number} from how far each edge lies beyond that of the gallery */
  const shift = (start, end) => Math.min(start, Math.max(end, 0));
  gallery.scrollBy(
    shift(inner.left - outer.left, inner.right - outer.right),
    shift(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}

/** @param {Preset} preset */
function sketch({ name, sketch: rows }) {
  const [spacing, isBall] = [name === "collapse" ? 0.42 : 1, preset(name).dimensions === 3];
  const cells = rows.split(" ").flatMap((sites, row) =>
    [...sites].flatMap((site, column) => {
      const [x, y] = [column - (sites.length - 1) / 2, 0.866 * (row - 3)].map((place) => spacing * place);
      return site === "." ? [] : { x, y, r: site === "O" ? 1.05 : 0.47, type: Number(site) || 0 };
    }),
  );
  const discs = (isBall ? asBall(cells) : cells).map(({ x, y, r, type }) => {
    const { fill, edge } = typeLooks()[type];
    return [
      svg`<circle class="body" cx=${x} cy=${y} r=${r} fill=${fill} stroke=${edge} stroke-width="0.1"/>`,
      isBall ? svg`<circle cx=${x - 0.3 * r} cy=${y - 0.3 * r} r=${0.3 * r} fill="#fff" opacity="0.45"/>` : nothing,
    ];
  });
  return drawing("sketch", "-3.6 -3.6 7.2 7.2", discs);
}

/**
 * Wraps a sketch around the front of a sphere, from the back to the front.
 * @param {{x: number, y: number, r: number, type: number}[]} cells
 */
function asBall(cells) {
  const wrapped = cells.map(({ x, y, type }) => {
    const angle = 0.44 * Math.hypot(x, y);
    const stretch = angle && (1.32 * Math.sin(angle)) / angle;
    return { x: stretch * x, y: stretch * y, r: 0.55 + 0.2 * Math.cos(angle), type };
  });
  return wrapped.sort((a, b) => a.r - b.r);
}
