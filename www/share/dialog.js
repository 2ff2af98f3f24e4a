/** The frame that the Share and Export dialogs have in common. */

import { h } from "../dom.js";
import { download } from "../download.js";
import { internalsOf } from "../element/host/internals.js";
import { messageOf } from "../errors.js";

/** A modal dialog. It leaves the page when it closes, and focus goes back to the button that opened it. */
export class Dialog {
  #status = h("p", { class: "dialog-status", role: "status" });
  #life = new AbortController();
  /** Aborts when it closes. */
  signal = this.#life.signal;
  /** Resolves when the simulator has come to a stop. */
  still;
  #element = h("dialog", { class: "handing-on", "aria-labelledby": "dialog-title", closedby: "any" });

  /** @param {import("../cellsort.js").CellSortElement} simulator It waits meanwhile, so that all files show one moment. */
  constructor(simulator) {
    let resumes = simulator.playing;
    if (internalsOf(simulator).player.moving) simulator.pause();
    this.still = internalsOf(simulator).experiment.run.idle();
    // Back may bring another experiment, which this dialog is not about.
    const leave = () => {
      resumes = false;
      this.close();
    };
    addEventListener("popstate", leave);
    this.#element.addEventListener("close", () => {
      this.#life.abort();
      removeEventListener("popstate", leave);
      if (resumes) simulator.play();
    });
  }

  /**
   * @param {string} title
   * @param {...(Node | false)} content
   */
  show(title, ...content) {
    const close = h("button", { type: "button", class: "quiet", onclick: () => this.close() }, "Close");
    const header = h("div", { class: "dialog-header" }, h("h2", { id: "dialog-title" }, title), close);
    this.#element.append(h("div", {}, header, content, this.#status));
    this.#element.addEventListener("close", () => this.#element.remove());
    document.body.append(this.#element);
    this.#element.showModal();
  }

  close() {
    this.#element.close();
  }

  /**
   * @param {string} text
   * @param {"good" | "bad"} [tone]
   */
  tell(text, tone = "good") {
    if (this.#status.textContent === text && tone === "good") return;
    this.#status.replaceChildren(h("span", { class: `note ${tone}` }, text));
    this.#status.scrollIntoView({ block: "nearest" });
  }

  /**
   * A button that makes a file and saves it.
   * @param {string} label
   * @param {() => File | Promise<File>} make
   */
  saveButton(label, make) {
    let isBusy = false;
    const onclick = async () => {
      // A long export is not begun twice.
      if (isBusy) return;
      isBusy = true;
      try {
        const file = await make();
        download(file.name, file);
        this.tell(`Saved ${file.name}.`);
      } catch (error) {
        this.tell(messageOf(error), "bad");
      }
      isBusy = false;
    };
    return h("button", { type: "button", onclick }, label);
  }
}

/**
 * A button beside what it gives.
 * @param {HTMLElement} button
 * @param {string} description
 */
export const offer = (button, description) =>
  h("div", { class: "offer" }, button, h("span", { class: "muted" }, description));
