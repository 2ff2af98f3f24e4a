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
};

/**
 * Turns "`reach`: must be …" into "Adhesion reach must be ….".
 * @param {string} message
 */
export function inControlWords(message) {
  const [, field, problem = message] = message.match(/^`(?:[^`]*\.)?(\w+)[^`.]*`: (.*)$/s) ?? [];
  const subject = problem.startsWith("must ") ? `${CONTROLS[field] ?? "this"} ` : "";
  const text =
    subject + problem.replace(/`(\w+)`/g, (code, name) => (Object.hasOwn(CONTROLS, name) ? CONTROLS[name] : code));
  return `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, "")}.`;
}
