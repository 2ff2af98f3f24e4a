/** Rust names what it refuses by the fields of a scenario. The page names it by its controls. */

/** @type {Record<string, string>} by the last word of a field's path */
const CONTROLS = {
  s: "nucleus softness",
  repulsion: "repulsion",
  adhesion: "adhesion",
  noise: "noise",
  diameter: "cell diameter",
  reach: "adhesion reach",
  mass: "cell mass",
  types: "the experiment",
  name: "a name",
  seed: "the seed",
  speed: "the speed",
  start: "start",
  radius: "disc radius",
  min_gap: "the least gap",
  spacing: "the spacing",
  lattice: "packed",
  gap: "the gap",
  at: "the time",
  events: "the events",
  cycle: "cell cycle",
  max_contacts: "contact limit",
  lifetime: "lifetime",
  taxis: "taxis",
  dish: "dish",
  cues: "the cues",
};

/**
 * The fields of our additions, by their whole path. A control may have a unit of its own, with so many of the field's.
 * @type {[RegExp, string, string?, number?][]}
 */
const ADDITIONS = [
  [/types\[\d+]\.taxis/, "taxis"],
  [/motility\.speed$/, "crawling speed", "µm/min", 1 / 60],
  [/persistence$/, "persistence", "min", 60],
  [/cycle$/, "the cell cycle", "h", 3600],
  [/max_contacts$/, "the contact limit"],
  [/lifetime$/, "the lifetime", "h", 3600],
  [/gradient\[\d]$/, "the rise", "per mm", 1e-3],
  [/cues\[\d+]\.width$/, "the width"],
  [/(cues\[\d+]|dish)\.centre/, "the centre"],
  [/dish\.radius$/, "the radius of the dish"],
  [/dish\.size\[0]$/, "the width of the dish"],
  [/dish\.size\[1]$/, "the height of the dish"],
];

/**
 * Gives the numbers of "must be from … to …, but is …" in another unit.
 * @type {(problem: string, unit: string, size: number) => string}
 */
const converted = (problem, unit, size) =>
  problem.replace(/from (\S+) to (\S+), but is ([\d.e-]+)/, (_, ...numbers) => {
    const [low, high, value] = numbers.slice(0, 3).map((number) => Number((number / size).toPrecision(3)));
    return `from ${low} to ${high} ${unit}, but is ${value}`;
  });

/**
 * Turns "`reach`: must be …" into "Adhesion reach must be ….".
 * @param {string} message
 */
export function inControlWords(message) {
  const [, path = "", given = message] = message.match(/^`([^`]*)`: (.*)$/s) ?? [];
  const field = path.match(/(\w+)[^.]*$/)?.[1] ?? "";
  const [, name = CONTROLS[field] ?? "this", unit, size = 1] = ADDITIONS.find(([pattern]) => pattern.test(path)) ?? [];
  const problem = (unit ? converted(given, unit, size) : given).replace("cannot fit in it", "cannot fit in the dish");
  const subject = problem.startsWith("must ") ? `${name} ` : problem.startsWith("puts ") ? "the start " : "";
  const text =
    subject + problem.replace(/`(\w+)`/g, (code, name) => (Object.hasOwn(CONTROLS, name) ? CONTROLS[name] : code));
  return `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, "")}.`;
}
