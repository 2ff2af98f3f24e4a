import { matrix, microns } from "./parts.js";

const CELLS = 60;

/**
 * @param {number} count
 * @returns {import("./parts.js").Trial}
 */
const led = (count) => ({
  label: `${count} leaders`,
  scenario: {
    types: [
      { name: "follower", count: CELLS - count },
      { name: "leader", count, taxis: { signal: 0.4 } },
    ],
    adhesion: matrix(2.2, 2.2, 2.2),
    start: { shape: "lattice", spacing: 20 },
    cues: [{ name: "signal", shape: "ramp", gradient: [0.02, 0] }],
    dish: { shape: "box", centre: [180, 0], size: [640, 360] },
  },
  hours: 30,
});

/**
 * How far a type has come. The group starts around x = 0.
 * @param {import("./parts.js").Result} result
 */
const followed = (result) => Number(result.mean_x[0]);

/** @type {import("./parts.js").Lesson} */
export const leaders = {
  id: "leaders",
  title: "How many leaders does a group need?",
  story: [
    "Many cells can sense a chemical, and crawl to where there is more of it. This is *chemotaxis*. In embryos and " +
      "tumours whole groups travel this way, though only some of their cells may sense the signal.",
    "Here 60 cells stick together, and the signal grows stronger to the right. The dark *leaders* sense it, and on " +
      "its own each would cover almost 900 µm in 30 hours. The light followers sense nothing.",
  ],
  question: "How many of the 60 must be leaders, to move the followers?",
  choices: [
    "A good share: a few cannot shift the rest",
    "A few, and more add no speed",
    "A few, but more make it faster",
  ],
  controls: "taxis play reset speed",
  plots: "x",
  trials: [led(3), led(10), led(20)],
  columns: [
    { heading: "Followers moved", show: (result) => microns(result.mean_x[0]) },
    { heading: "Speed", show: (result) => `${(followed(result) / (result.time / 3600)).toFixed(1)}\u00a0µm/h` },
  ],
  judge: ([few, , many]) => (followed(few) < 20 ? 0 : followed(many) < 2 * followed(few) ? 1 : 2),
  finding: ([few, some, many]) =>
    `In 30 h, 3 leaders moved the followers by ${microns(few.mean_x[0])}, 10 leaders by ` +
    `${microns(some.mean_x[0])}, and 20 by ${microns(many.mean_x[0])}.`,
  explained: 2,
  reason: [
    "Adhesion passes each leader's pull on to the whole group, and every cell drags on the ground alike. So the " +
      "group moves at a lone leader's speed, times the share of its cells that lead. Twice the leaders, twice the speed.",
    "There is no least number, since the ground only slows a cell and never holds it fast. The limit lies elsewhere: " +
      "a leader that pulls harder than its bonds can bear leaves alone. Chemotaxis is our addition to the paper's model.",
  ],
  further: "Can 3 eager leaders outdo 20? Run “3 leaders” again. Then raise their taxis to 4, and run your settings.",
  describe({ types: [follower, leader] }) {
    const followers = follower.taxis?.signal ? `, followers with taxis ${follower.taxis.signal}` : "";
    return `${leader.count} leaders with taxis ${leader.taxis?.signal ?? 0}${followers}`;
  },
};
