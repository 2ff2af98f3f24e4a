/** What the site remembers in this browser. Where storage is full or forbidden, the caller is told, and works on. */

/** The number is the version of what is stored. */
const PREFIX = "cellsort.1.";

/** @param {() => Storage} area which throws where storage is forbidden */
const storageIn = (area) => ({
  /**
   * @param {string} name
   * @returns {any} undefined if nothing readable is stored
   */
  recall(name) {
    try {
      return JSON.parse(area().getItem(PREFIX + name) ?? "null") ?? undefined;
    } catch {
      return undefined;
    }
  },

  /**
   * Says whether the browser took it. If not, any earlier value stays.
   * @param {string} name
   * @param {unknown} value undefined to remove it
   */
  store(name, value) {
    try {
      if (value === undefined) area().removeItem(PREFIX + name);
      else area().setItem(PREFIX + name, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },

  names() {
    try {
      return Object.keys(area()).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    } catch {
      return [];
    }
  },
});

/** It lasts until the user clears it. */
export const { recall, store, names } = storageIn(() => localStorage);

/** It lasts as long as the browser's tab, and holds about 5 MB for the whole site. */
export const inTab = storageIn(() => sessionStorage);

/** @returns {() => void} puts it all back */
export function forgetAll() {
  const all = names().map((name) => [name, recall(name)]);
  for (const [name] of all) store(name, undefined);
  return () => {
    for (const [name, value] of all) store(name, value);
  };
}
