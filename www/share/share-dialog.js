/** Share: a link, an iframe, an element or a file, for the experiment on show. */

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { thisRelease } from "#wasm/web";
import { isSame } from "../api/scenario.js";
import { clockTime } from "../element/format.js";
import { internalsOf } from "../element/host/internals.js";
import { withSpeed } from "../element/panel/files.js";
import { recall, store } from "../storage.js";
import { dialogFor, offer } from "./dialog.js";
import { embedOptions } from "./embed-options.js";
import { fragmentOf, sharedAddress, viewFor } from "./link.js";
import { offlinePage, snippets } from "./snippets.js";

/** @import { Link } from "./link.js" */

/** @type {Record<string, [string, string]>} the label of each form, and where it goes */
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
  const dialog = await dialogFor(simulator);
  const [{ experiment, choice }, { speed }] = [internalsOf(simulator), simulator];
  const shown = { speed, view: viewFor(experiment.run), release: thisRelease() };
  const options = embedOptions(choice);
  /** @param {Link} link */
  const presetOf = ({ scenario }) => (isSame(scenario, experiment.scenario) ? experiment.run.facts.preset : null);
  /** @type {(from: Link) => Link} */
  const whole = (from) => ({
    ...from,
    ...options.chosen.value,
    ...shown,
    plots: choice.attributeFor(options.chosen.value.controls ? null : presetOf(from), options.hasPlot),
  });
  const beginning = beginningChoice(simulator, Boolean(lesson), (from) => Boolean(fragmentOf(whole(from))));
  const link = () => whole(beginning.chosen.value.link);
  const page = async () => new File([await offlinePage(link())], "cellsort.html", { type: "text/html" });
  function file() {
    const { scenario } = link();
    const saved = beginning.chosen.value.name === "cells" ? withSpeed(scenario, speed) : scenario;
    return new File([JSON.stringify(saved)], "cellsort-scenario.json");
  }
  const files = [
    offer(dialog.saveButton("Offline page", page), "One HTML file that runs with no network."),
    offer(dialog.saveButton("Scenario file", file), "JSON, to open here or to run on the command line."),
  ];

  dialog.show(lesson ? "Share this lesson" : "Share this experiment", () => {
    const texts = snippets(link(), choice.attributeFor(presetOf(link())));
    if (texts && beginning.chosen.value.name === "lesson") texts.link = sharedAddress("", lesson);
    return html`
      ${beginning.view()}${options.view()}
      <div aria-live="polite"><p class="note warn" ?hidden=${Boolean(texts)}>${TOO_BIG}</p></div>
      ${Object.entries(texts ?? {}).map(([name, text]) => copyField(name, text, dialog.tell))}${files}
      ${/^(localhost$|127\.|\[::1\])/.test(location.hostname) ? html`<p class="note">${LOCAL}</p>` : nothing}`;
  });
}

/**
 * Asks where the shared run begins.
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {boolean} inLesson
 * @param {(link: Link) => boolean} fits whether it is short enough for a link
 */
function beginningChoice(simulator, inLesson, fits) {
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

  const last = choices.find(({ name }) => !inLesson && name === recall("beginning"));
  const chosen = signal(last && fits(last.link) ? last : choices[0]);
  const radios = choices.map((choice) => {
    const choose = () => {
      chosen.value = choice;
      if (!inLesson) store("beginning", choice.name);
    };
    return html`<label class="bar"><input type="radio" name="beginning" ?checked=${choice === chosen.value}
      @change=${choose}>${choice.label}</label>`;
  });
  const view = () => html`
    <fieldset>
      <legend>Every setting is shared, with seed&nbsp;${scenario.seed}</legend>
      <div class="choices row">${radios}</div>
      <p class="muted">${chosen.value.note}</p>
      ${pinned && html`<p class="muted">The pinned run is not shared.</p>`}
    </fieldset>`;
  return { chosen, view };
}

/** @type {(name: string, text: string, tell: (text: string, tone?: "bad") => void) => unknown} */
function copyField(name, text, tell) {
  const [id, [label, purpose]] = [`share-${name}`, FORMS[name]];
  const selectAll = (/** @type {{target: HTMLTextAreaElement}} */ { target }) => target.select();
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      tell(`${label} copied.`);
    } catch {
      document.getElementById(id)?.focus();
      tell("The browser did not allow copying. The text is selected: copy it with Ctrl+C or ⌘C.", "bad");
    }
  }
  return html`
    <div class="copy-field">
      <label for=${id}><strong>${label}</strong><span class="muted"> ${purpose}</span></label>
      <textarea id=${id} rows="1" wrap="off" readonly .value=${text} @focus=${selectAll}></textarea>
      <button type="button" class=${name === "link" ? "primary" : nothing} aria-label="Copy ${name}"
        @click=${copy}>Copy</button>
    </div>`;
}
