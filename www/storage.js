/** What the site remembers in this browser. Where storage is full or forbidden, it remembers nothing and works on. */

/** The number is the version of what is stored. */
const PREFIX = "cellsort.1.";

/**
 * @param {string} name
 * @returns {any} undefined if nothing readable is stored
 */
export function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + name) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {unknown} value
 */
export function store(name, value) {
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify(value));
  } catch {
    // The page has it until it is closed.
  }
}

/** @returns {() => void} puts it all back */
export function forgetAll() {
  try {
    const ours = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
    for (const [key] of ours) localStorage.removeItem(key);
    return () => {
      for (const [key, text] of ours) localStorage.setItem(key, text);
    };
  } catch {
    return () => {};
  }
}
