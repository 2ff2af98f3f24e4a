/** The forms in which an experiment is handed on. */

import { ATTRIBUTES, fragmentOf, sharedAddress } from "./link.js";

/** @import { Link } from "./link.js" */

/**
 * A link to the whole site, an iframe and an element. There are none if the scenario is too big for a link.
 * @param {Link} link
 * @param {string | null} plots those for the site, where the choices for an embed do not apply
 */
export function snippets(link, plots) {
  const { scenario, release, until, speed, view } = link;
  const attributes = [...ATTRIBUTES, .../** @type {const} */ (["speed", "view"])].filter((name) => link[name]);
  const [fragment, forSite] = [link, { scenario, release, until, speed, plots, view }].map(fragmentOf);
  if (!fragment || !forSite) return undefined;
  return {
    link: sharedAddress("", forSite),
    iframe:
      `<iframe src="${sharedAddress("embed.html", fragment).replaceAll("&", "&amp;")}" ` +
      'title="Cell sorting simulator" width="100%" height="640" style="border: 0" loading="lazy"></iframe>',
    element:
      `<script src="${sharedAddress("embed.js")}" defer></script>\n<cell-sort` +
      attributes.map((name) => ` ${name}="${link[name]}"`).join("") +
      ` scenario='${inertJson(scenario)}'></cell-sort>`,
  };
}

/**
 * One HTML file that needs no network.
 * @param {Link} link
 */
export async function offlinePage(link) {
  const slot = '<script type="application/json" id="experiment">';
  const response = await fetch(sharedAddress("embed.html")).catch(() => undefined);
  const page = await response?.text();
  if (!page?.includes(slot)) throw new Error("embed.html could not be fetched. Check the connection, and try again.");
  return page.replace(slot, () => slot + inertJson(link));
}

/**
 * JSON that holds nothing that HTML or XML could read as markup, and only ASCII, so that neither a host's editor nor
 * its encoding can change it. Such characters occur only inside strings, where JSON has escapes for them.
 * @param {unknown} value
 */
export function inertJson(value) {
  return JSON.stringify(value).replace(/[<>&'\u007f-\uffff]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
