/** What the cells of each type do: taxis, crawling, division and death. */

import { h } from "../../dom.js";
import { cueSwatch, swatch } from "../icons.js";
import { refusalNote } from "./slider.js";
import { caption, sliderRow, tickRow } from "./addition.js";

/**
 * @import { CellType, Scenario, Settings, TypeSettings } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 * @import { Addition, Knob, Row } from "./addition.js"
 */

/**
 * One number of a type.
 * @typedef {Pick<Knob, "range" | "step" | "logarithmic" | "scale"> & {name: string, words: [string, string?, string?],
 *   read(type: CellType): number | undefined, write(value: number): TypeSettings}} TypeKnob
 */

const [MINUTE, HOUR] = [60, 3600];
/** What a behaviour is first switched on with. */
const FIRST = {
  motility: { speed: 0.005, persistence: 15 * MINUTE },
  division: { cycle: 20 * HOUR },
  lifetime: 100 * HOUR,
  contacts: 4,
};

/** @type {(p: number, settings: TypeSettings) => Settings} */
const ofType = (p, settings) => ({ types: [...Array(p).fill({}), settings] });

/**
 * @param {Context} context
 * @returns {Addition[]}
 */
export function behaviours(context) {
  const { experiment } = context;
  /** @param {Scenario} present */
  const typesOf = ({ types }) => [types.map((type) => type.name), experiment.colours];
  /** @param {number} p */
  const key = (p) => swatch(experiment.colours[p]);
  /** @param {number} p */
  const nameOf = (p) => experiment.present.types[p].name;

  /** @type {(p: number, knob: TypeKnob, spoken?: string) => Row} */
  const row = (p, { name, words, read, write, ...track }, spoken = `${words.join(" ").trim()}, ${nameOf(p)}`) =>
    sliderRow(context, {
      ...{ name: `${name}-${p}`, label: [key(p), caption(...words)], spoken, ...track },
      read: (present) => read(present.types[p]),
      write: (value) => ofType(p, write(value)),
    });

  /**
   * A behaviour with a box to tick for each type. Ticked again, it has the numbers that it had.
   * @param {"motility" | "division" | "lifetime"} field
   * @param {Pick<Addition, "name" | "title" | "about">} words
   * @param {(p: number, note: HTMLElement) => Row[]} rowsOf
   * @returns {Addition}
   */
  function switched(field, words, rowsOf) {
    const note = refusalNote();
    /** @type {(type: CellType, p: number) => Row} */
    function tick({ name }, p) {
      let last = FIRST[field];
      return tickRow(context, {
        ...{
          name: `${words.name}-${p}`,
          label: [key(p), h("span", {}, name)],
          spoken: `${words.title}, ${name}`,
          note,
        },
        read({ types }) {
          last = types[p][field] ?? last;
          return field in types[p];
        },
        write: (on) => ofType(p, { [field]: on ? last : null }),
      });
    }
    return {
      ...{ ...words, note, outline: typesOf },
      isUsedBy: ({ types }) => types?.some((type) => type[field]),
      build: ({ types }) => ({ beside: types.map(tick), rows: types.flatMap((_, p) => rowsOf(p, note)) }),
    };
  }

  /** @type {(p: number, cue: string, index: number) => Row} */
  const taxisRow = (p, cue, index) =>
    row(
      p,
      {
        ...{ name: `taxis-${index}`, words: [nameOf(p)], range: [-5, 5], step: 0.05 },
        read: ({ taxis = {} }) => (Object.hasOwn(taxis, cue) ? taxis[cue] : 0),
        write: (value) => ({ taxis: { [cue]: value } }),
      },
      `${nameOf(p)}, taxis to ${cue} χ µm²/s`,
    );
  /** @type {(cue: string, index: number) => Row} */
  const cueRow = (cue, index) => ({
    element: h("div", { class: "cue" }, cueSwatch(index), caption(`Pull of ${cue}`, "χ", "µm²/s")),
    update() {},
  });
  const noCue = { element: h("p", { class: "muted" }, "Add a cue for cells to climb or flee."), update() {} };

  /** @type {Addition} */
  const taxis = {
    name: "taxis",
    title: "Taxis",
    about: "How strongly a type is drawn up a cue. Below zero, it flees the cue",
    isUsedBy: ({ cues }) => cues?.length,
    outline: (present) => [typesOf(present), present.cues?.map((cue) => cue.name)],
    build: ({ types, cues }) => ({
      rows: cues?.flatMap(({ name }, index) => [
        cueRow(name, index),
        ...types.map((_, p) => taxisRow(p, name, index)),
      ]) ?? [noCue],
    }),
  };

  const crawling = switched(
    "motility",
    { name: "motility", title: "Crawling", about: "A cell crawls along a heading that wanders" },
    (p) => [
      row(
        p,
        {
          ...{ name: "motility-speed", words: ["Speed", "v", "µm/min"], range: [0, 3], step: 0.02, scale: 1 / MINUTE },
          read: (type) => type.motility?.speed,
          write: (speed) => ({ motility: { speed } }),
        },
        `Crawling speed v µm/min, ${nameOf(p)}`,
      ),
      row(p, {
        ...{ name: "persistence", words: ["Persistence", "τ", "min"], range: [1, 1000], logarithmic: true },
        scale: MINUTE,
        read: (type) => type.motility?.persistence,
        write: (persistence) => ({ motility: { persistence } }),
      }),
    ],
  );

  const division = switched(
    "division",
    { name: "division", title: "Division", about: "A cell divides once in each cycle" },
    (p, note) => [
      row(p, {
        ...{ name: "cycle", words: ["Cell cycle", "", "h"], range: [2, 200], logarithmic: true, scale: HOUR },
        read: (type) => type.division?.cycle,
        write: (cycle) => ({ division: { cycle } }),
      }),
      tickRow(context, {
        ...{ name: `inhibition-${p}`, label: [key(p), caption("Crowded cells wait")], note },
        spoken: `Crowded cells wait, ${nameOf(p)}`,
        read: ({ types }) => types[p].division && "max_contacts" in types[p].division,
        write: (on) => ofType(p, { division: { max_contacts: on ? FIRST.contacts : null } }),
      }),
      row(p, {
        ...{ name: "max-contacts", words: ["Contact limit"], range: [0, 8] },
        read: (type) => type.division?.max_contacts,
        write: (most) => ({ division: { max_contacts: most } }),
      }),
    ],
  );

  const death = switched(
    "lifetime",
    { name: "death", title: "Death", about: "A cell dies at random, whatever its age" },
    (p) => [
      row(p, {
        ...{ name: "lifetime", words: ["Mean lifetime", "", "h"], range: [1, 1000], logarithmic: true, scale: HOUR },
        read: (type) => type.lifetime,
        write: (lifetime) => ({ lifetime }),
      }),
    ],
  );
  return [taxis, crawling, division, death];
}
