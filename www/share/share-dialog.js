/** Share: a link, an iframe, an element or a file, for the experiment on show. */

import { thisRelease } from "#wasm/web";
import { isSame } from "../api/scenario.js";
import { h } from "../dom.js";
import { clockTime } from "../element/format.js";
import { internalsOf } from "../element/host/internals.js";
import { recall, store } from "../storage.js";
import { Dialog, offer } from "./dialog.js";
import { embedOptions } from "./embed-options.js";
import { sharedAddress } from "./link.js";
import { offlinePage, snippets } from "./snippets.js";

/** @import { Link } from "./link.js" */

/** @type {Record<"link" | "iframe" | "element", [string, string]>} the label of each form, and where it goes */
const FORMS = {
  link: ["Link", "opens this whole site"],
  iframe: ["Iframe", "for Moodle, Canvas, slides and other hosts that strip scripts"],
  element: ["Element", "for Quarto, Jupyter Book and your own pages"],
};

const REPLAYED = "Every change made in mid-run is replayed at its time.";
const LESSON = "The link opens this lesson, without your answers. The other forms hold its simulator alone.";
const TOO_BIG = "These cells or changes are too many for a link or a snippet. Share one of the files below instead.";
const LOCAL =
  "This site runs on your own computer, so its links work for nobody else. Publish it, or share the offline page.";

/**
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {string} [lesson] the fragment of the lesson that it is part of
 */
export async function openShare(simulator, lesson) {
  const dialog = new Dialog(simulator);
  await dialog.still;
  const beginning = beginningChoice(simulator, lesson !== undefined);
  const options = embedOptions();
  /** @returns {Link} */
  const link = () => ({ ...beginning.read(), ...options.read(), speed: simulator.speed, release: thisRelease() });

  const names = /** @type {(keyof typeof FORMS)[]} */ (Object.keys(FORMS));
  const fields = names.map((name) => copyField(name, dialog));
  const tooBig = h("p", { class: "note warn" }, TOO_BIG);
  function update() {
    const texts = snippets(link());
    if (texts && lesson && beginning.isLesson()) texts.link = sharedAddress("", lesson);
    tooBig.hidden = texts !== undefined;
    for (const [index, { element, text }] of fields.entries()) {
      element.hidden = !texts;
      text.value = texts?.[names[index]] ?? "";
    }
  }
  update();

  const page = async () => new File([await offlinePage(link())], "cellsort.html", { type: "text/html" });
  const file = () => new File([JSON.stringify(link().scenario)], "cellsort-scenario.json");
  dialog.show(
    lesson ? "Share this lesson" : "Share this experiment",
    h("div", { onchange: update }, beginning.element, options.element),
    h("div", { "aria-live": "polite" }, tooBig),
    ...fields.map(({ element }) => element),
    offer(dialog.saveButton("Offline page", page), "One HTML file that runs with no network."),
    offer(dialog.saveButton("Scenario file", file), "JSON, to open here or to run on the command line."),
    /^(localhost$|127\.|\[::1\])/.test(location.hostname) && h("p", { class: "note" }, LOCAL),
  );
}

/**
 * Asks where the shared run begins.
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {boolean} inLesson
 */
function beginningChoice(simulator, inLesson) {
  const [scenario, state, { time, elapsed }] = [simulator.recording(), simulator.state(), simulator.summary()];
  const { run, pinned } = internalsOf(simulator).experiment;
  const settings = run.presentFromStart();
  const hasEvents = !isSame(settings, scenario);
  const plain = {
    name: "settings",
    label: "These settings, from the start",
    link: { scenario: settings },
    note: "The present settings apply throughout, and nothing is changed in mid-run.",
  };
  const choices = [
    ...(inLesson ? [{ name: "lesson", label: "The lesson", link: { scenario }, note: LESSON }] : []),
    {
      name: "start",
      label: hasEvents ? "Replayed from the start" : "From the start",
      link: { scenario },
      note: REPLAYED,
    },
    {
      name: "replay",
      label: `Replayed to ${clockTime(elapsed)}`,
      link: { scenario, until: time },
      note: `${REPLAYED} The element and the scenario file hold no stopping time.`,
    },
    ...(hasEvents ? [plain] : []),
    {
      name: "cells",
      label: "From these cells",
      link: { scenario: state },
      note: "The run goes on from the cells as they stand.",
    },
  ].filter(({ name }) => name !== "replay" || time > 0);

  let chosen = choices.find(({ name }) => !inLesson && name === recall("beginning")) ?? choices[0];
  const note = h("p", { class: "muted" }, chosen.note);
  const labels = choices.map((choice) => {
    const onchange = () => {
      chosen = choice;
      if (!inLesson) store("beginning", choice.name);
      note.textContent = choice.note;
    };
    const radio = h("input", { type: "radio", name: "beginning", checked: choice === chosen, onchange });
    return h("label", {}, radio, choice.label);
  });
  const legend = h("legend", {}, `Every setting is shared, with seed\u00a0${scenario.seed}`);
  const alone = pinned && h("p", { class: "muted" }, "The pinned run is not shared.");
  const element = h("fieldset", {}, legend, h("div", { class: "choices" }, labels), note, alone);
  return { element, read: () => chosen.link, isLesson: () => chosen.name === "lesson" };
}

/**
 * @param {keyof typeof FORMS} name
 * @param {Dialog} dialog
 */
function copyField(name, dialog) {
  const [label, purpose] = FORMS[name];
  const text = h("textarea", { id: `share-${name}`, rows: 1, wrap: "off", readonly: true });
  text.addEventListener("focus", () => text.select());
  async function onclick() {
    try {
      await navigator.clipboard.writeText(text.value);
      dialog.tell(`${label} copied.`);
    } catch {
      text.focus();
      dialog.tell("The browser did not allow copying. The text is selected: copy it with Ctrl+C or ⌘C.", "bad");
    }
  }
  const caption = h("label", { for: text.id }, h("strong", {}, label), h("span", { class: "muted" }, ` ${purpose}`));
  const look = name === "link" && "primary";
  const copy = h("button", { type: "button", class: look, "aria-label": `Copy ${name}`, onclick }, "Copy");
  return { element: h("div", { class: "copy-field" }, caption, text, copy), text };
}
