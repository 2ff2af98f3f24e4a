// Every outcome that a lesson or the teacher's page states, checked on the built module.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { init, preset, Simulation } from "../../dist/cellsort.js";
import { LESSONS } from "../../www/learn/lessons/index.js";
import { matrix, NUCLEUS } from "../../www/learn/lessons/parts.js";

await init();

const lesson = Object.fromEntries(LESSONS.map((each) => [each.id, each]));
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

function measure({ scenario, hours = 8 }, change = {}) {
  const simulation = new Simulation({ ...scenario, ...change });
  simulation.advance(hours * 3600);
  const result = { ...simulation.summary(), stability: simulation.stability(), positions: simulation.positions() };
  simulation.free();
  // A null would pass for 0 in a comparison.
  assert.ok(result.d_min !== null && result.d_max !== null);
  return result;
}

const results = Object.fromEntries(LESSONS.map(({ id, trials }) => [id, trials.map((trial) => measure(trial))]));

function near(value, expected, tolerance) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not within ${tolerance} of ${expected}`);
}

for (const { id, title, trials, choices, judge, explained, finding } of LESSONS) {
  test(`${title}: the runs bear out the answer, whatever the seed`, () => {
    assert.equal(judge(results[id]), explained);
    assert.doesNotMatch(finding(results[id]), /NaN|undefined|none/);
    for (const seed of [2, 3]) assert.equal(judge(trials.map((trial) => measure(trial, { seed }))), explained);
  });

  test(`${title}: it has its mathematics, and the teacher's page has its answer`, () => {
    assert.match(read("www/learn/mathematics.html"), new RegExp(`<section id="${id}">[^]*?<math`));
    assert.match(read("docs/teaching.md"), new RegExp(`#learn/${id}\`.* \\| ${choices[explained]} \\|`));
  });
}

/** The numbers that each control sets, where a lesson has them. */
const NUMBERS = {
  adhesion: ["adhesion.0.0", "adhesion.0.1", "adhesion.1.0", "adhesion.1.1"],
  shuffle: ["seed"],
  taxis: ["types.0.taxis.signal", "types.1.taxis.signal"],
  motility: ["types.0.motility.speed", "types.0.motility.persistence"],
  division: ["types.0.division.cycle", "types.0.division.max_contacts"],
};

test("the words for a run of the student's own tell apart all that a lesson's controls and runs can set", () => {
  for (const { id, trials, controls, describe } of LESSONS) {
    const scenarios = trials.map(({ scenario }) => ({ seed: 1, ...scenario }));
    const settings = controls
      .split(" ")
      .filter((it) => !["verdict", "play", "reset", "speed", "timeline"].includes(it));
    const paths = settings.flatMap((control) => NUMBERS[control] ?? control);
    const changed = paths.slice(0, id === "pair" ? 1 : undefined).map((path) => {
      const [scenario, keys] = [structuredClone(scenarios.at(-1)), path.split(".")];
      const field = keys.pop();
      keys.reduce((within, key) => Object.assign(within, { [key]: within[key] ?? {} })[key], scenario)[field] = 777;
      return scenario;
    });
    const words = [...scenarios, ...changed].map(describe);
    // Only the length of a run tells the first two of these apart.
    assert.equal(new Set(words).size, words.length - (id === "jam" ? 1 : 0), id);
    assert.doesNotMatch(words.join(), /NaN|undefined/);
  }
});

test("two cells stop as they touch; stickier ones arrive sooner; none pulls from out of reach", () => {
  for (const { d_min } of results.pair) near(d_min, 20, 0.05);
  const [weak, strong] = lesson.pair.trials.map((trial) => measure({ ...trial, hours: 1 }));
  assert.ok(strong.d_min < weak.d_min - 1);
  const far = { adhesion: [[1000]], start: { shape: "cells", x: [0, 61], y: [0, 0], type: [0, 0] } };
  assert.equal(measure(lesson.pair.trials[0], far).d_min, 61);
});

test("a crystal grows as the root of its cells, and a collapse stays about one reach wide", () => {
  const [few, many, fewWeak, manyWeak] = results.crystal;
  near(many.d_max / few.d_max, 2, 0.15);
  assert.ok(many.stability.h_stable && many.d_min > NUCLEUS);
  for (const { d_max, stability } of [fewWeak, manyWeak]) {
    near(d_max, 60, 15);
    assert.ok(!stability.h_stable);
  }
  assert.ok(manyWeak.d_min < fewWeak.d_min && fewWeak.d_min < NUCLEUS);
  near(many.stability.f_star, 31.6, 0.05);
  const [justPassing, green] = [32, 37].map((repulsion) => measure(lesson.crystal.trials[1], { repulsion }));
  assert.ok(justPassing.stability.h_stable && justPassing.stability.outlook.kind !== "spaced");
  assert.ok(green.stability.outlook.kind === "spaced" && green.d_min > Math.max(NUCLEUS, justPassing.d_min));
});

test("s changes no digit of a healthy colony, and only eases a collapse", () => {
  const [soft, hard, softCrushed, hardCrushed] = results.nucleus;
  assert.deepEqual(soft.positions, hard.positions);
  assert.ok(softCrushed.d_min < hardCrushed.d_min && hardCrushed.d_min < NUCLEUS);
});

test("the three matrices mix, sort and engulf, from a start that is half and half", () => {
  const start = measure({ ...lesson.patterns.trials[0], hours: 0 });
  near(start.heterotypic_fraction, 0.5, 0.05);
  near(start.rim_share[1], 0.5, 0.05);
  const [mixed, sorted, graded] = results.patterns;
  assert.ok(mixed.heterotypic_fraction > 0.53);
  assert.ok(sorted.contacts > 0 && sorted.heterotypic_fraction < 0.25);
  assert.ok(graded.rim_share[1] > 0.7);
});

test("a packed tissue jams, noise sorts it, and too much noise boils it away", () => {
  const [early, late, jostled] = results.jam;
  near(early.heterotypic_fraction, 0.5, 0.05);
  assert.equal(late.heterotypic_fraction, early.heterotypic_fraction);
  assert.ok(jostled.contacts > 0 && jostled.heterotypic_fraction < 0.15 && jostled.energy < late.energy);
  assert.ok(measure(lesson.jam.trials[0], { noise: 0.2 }).d_max > 2 * early.d_max);
});

test("soft cells that pass the rule stay stacked, even beyond the warning, until s is smaller", () => {
  const [firm, soft, laidOut] = results.stacking;
  assert.ok(firm.stability.h_stable && soft.stability.h_stable && soft.stability.may_collapse);
  near(soft.stability.f_star, 38.4, 0.05);
  near(soft.stability.stacking_threshold, 44.9, 0.05);
  assert.ok(soft.d_min < 0.1 && laidOut.d_min > NUCLEUS);
  const pushier = measure(lesson.stacking.trials[1], { repulsion: 100 });
  assert.ok(!pushier.stability.may_collapse && pushier.d_min < 0.1);
  assert.deepEqual(
    [soft, pushier].map(({ stability }) => stability.outlook.kind),
    ["borderline", "spaced"],
  );
});

test("forces that hold in a dish crush a large ball, which has four times as many cells within reach", () => {
  const [dish, small, large] = results.ball;
  assert.ok(dish.stability.h_stable && dish.overlapping === 0);
  assert.ok(!small.stability.h_stable && small.d_min > NUCLEUS);
  assert.ok(large.overlapping > large.cells / 2 && large.d_min < NUCLEUS);
  near(large.stability.f_star, 120.16, 0.005);
  near(measure({ ...lesson.ball.trials[2], hours: 0 }, { reach: 40 }).stability.f_star, 23.5, 0.05);

  /** How many others the cell in the middle has within these distances, at the start. */
  function around(trial, distances) {
    const [{ positions, cells }, axes] = [measure({ ...trial, hours: 0 }), trial.scenario.dimensions];
    const points = Array.from({ length: cells }, (_, cell) => positions.slice(axes * cell, axes * (cell + 1)));
    const [middle] = points.toSorted((a, b) => Math.hypot(...a) - Math.hypot(...b));
    const apart = points.map((point) => Math.hypot(...point.map((at, axis) => at - middle[axis])));
    return distances.map((most) => apart.filter((distance) => distance < most).length - 1);
  }
  assert.deepEqual(around(lesson.ball.trials[0], [25, 60]), [6, 30]);
  assert.deepEqual(around(lesson.ball.trials[2], [25, 60]), [12, 140]);
});

test("the answers to the exercises", () => {
  const after = (name, change, hours) => measure({ scenario: preset(name), hours }, change);
  const passes = (name, change) => after(name, change, 0).stability.h_stable;

  assert.ok(passes("sorting", { adhesion: matrix(3.16, 0.25, 2.5) }));
  assert.ok(!passes("sorting", { adhesion: matrix(3.17, 0.25, 2.5) }));
  const outlook = (light) => after("sorting", { adhesion: matrix(light, 0.25, 2.5) }, 0).stability.outlook.kind;
  assert.deepEqual([2.75, 2.8].map(outlook), ["spaced", "borderline"]);

  assert.ok(after("engulfment", { adhesion: matrix(0.25, 1, 2.5) }).rim_share[0] > 0.7);

  near(after("sorting", { adhesion: matrix(1.5, 1.5, 1.5) }).heterotypic_fraction, 0.5, 0.03);
  near(after("sorting").heterotypic_fraction, 0.2, 0.03);

  const crystal = after("crystal");
  near(crystal.d_max, 200, 15);
  near(after("crystal", { types: [{ name: "light", count: 400 }] }).d_max, 400, 30);

  const doubled = { repulsion: 200, adhesion: [[2]] };
  near(after("crystal", doubled).d_max, crystal.d_max, 1);
  near(after("crystal", doubled, 0.01).d_max, after("crystal", {}, 0.02).d_max, 1);

  near(after("collapse", {}, 0).stability.f_star, 37.3, 0.05);
  assert.ok(!passes("collapse", { s: 0.25 }) && !passes("collapse", { s: 0.25, repulsion: 15.3 }));
  assert.ok(passes("collapse", { s: 0.25, repulsion: 15.4 }));
  const hard = (repulsion) => after("collapse", { s: 0.25, repulsion });
  assert.deepEqual(
    [16, 35, 37].map((repulsion) => hard(repulsion).stability.outlook.kind),
    ["crowded", "borderline", "spaced"],
  );
  assert.ok(hard(16).d_min < NUCLEUS && hard(37).d_min > NUCLEUS);
});

test("every start ends with the light cells inside, unless the types hardly stick to each other", () => {
  for (const { outline_share, largest_cluster } of results.steinberg) {
    assert.ok(outline_share[1] > 0.85 && largest_cluster[0] > 50, `${outline_share}, ${largest_cluster}`);
  }
  const starts = lesson.steinberg.trials.map((trial) => measure({ ...trial, hours: 0 }).outline_share[1]);
  assert.ok(starts[0] < 0.75 && starts[1] < 0.6 && starts[2] === 0, `${starts}`);
  assert.ok(measure(lesson.steinberg.trials[1], { adhesion: matrix(2.6, 0.5, 1.1) }).outline_share[1] < 0.8);
});

test("a group moves at a leader's speed times their share, unless they tear away", () => {
  for (const [index, count] of [3, 10, 20].entries()) {
    const [start, end] = [measure({ ...lesson.leaders.trials[index], hours: 0 }), results.leaders[index]];
    const centre = ({ mean_x }) => (mean_x[0] * (60 - count) + mean_x[1] * count) / 60;
    near(centre(end) - centre(start), (count / 60) * 28.8 * 30, 0.1);
    assert.ok(end.d_max < 200, `${end.d_max}`);
  }
  const [few] = lesson.leaders.trials;
  const [followers, leaders] = few.scenario.types;
  const eager = measure(few, { types: [followers, { ...leaders, taxis: { signal: 4 } }] });
  assert.ok(eager.d_max > 250 && eager.mean_x[0] < results.leaders[2].mean_x[0], `${eager.mean_x}`);
});

test("crawling adds no cells, and division alone closes a wound only later", () => {
  const [neither, crawling, dividing, both] = results.wound;
  assert.equal(crawling.cells, neither.cells);
  // Even with no overlap at all, so many discs could not cover more.
  assert.ok(crawling.coverage < (crawling.cells * Math.PI * 12.5 ** 2) / (500 * 300));
  assert.ok(neither.cells < dividing.cells && dividing.cells < both.cells);
  assert.ok(measure({ ...lesson.wound.trials[2], hours: 100 }).coverage > 0.92);
});
