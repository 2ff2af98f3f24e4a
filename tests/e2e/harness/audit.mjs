// Looks for what a user would mind in the layout of a simulator. These functions run in the page.

/**
 * Lists parts that overlap or spill, controls that something covers, and whether the cells and Pause are in view, both
 * at first and with each control scrolled to. It also gives the middle of every control that is in view at first.
 */
export async function audit() {
  const host = document.querySelector("cell-sort");
  await host.ready;
  const root = host.shadowRoot;
  const all = (selector) => [...root.querySelectorAll(selector)].filter((part) => part.checkVisibility());
  const name = (part) => part.getAttribute("aria-label") || part.className || part.textContent;
  // A new arrangement may scroll, to keep what was in view.
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  for (const scroller of all(".side, .presets")) scroller.scrollTo(0, 0);
  scrollTo(0, 0);

  const common = (a, b) => ({
    ...{ left: Math.max(a.left, b.left), top: Math.max(a.top, b.top) },
    ...{ right: Math.min(a.right, b.right), bottom: Math.min(a.bottom, b.bottom) },
  });
  const sides = (box) => [box.right - box.left, box.bottom - box.top];
  /** What its scrolling columns leave of a part. */
  function shown(part) {
    const scroller = part.parentElement.closest(".side, .presets");
    return scroller ? common(part.getBoundingClientRect(), shown(scroller)) : part.getBoundingClientRect();
  }
  const view = common(host.getBoundingClientRect(), { left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  const middle = (part) => {
    const { left, top, width, height } = part.getBoundingClientRect();
    return [left + width / 2, top + height / 2];
  };
  const takesClick = (part) => part.contains(root.elementFromPoint(...middle(part)));
  const inView = (part) => {
    const [seen, whole] = [sides(common(shown(part), view)), sides(part.getBoundingClientRect())];
    return seen[0] > whole[0] - 1 && seen[1] > whole[1] - 1;
  };

  const faults = [];
  const layers = [
    ".presets, .caption, .stage, .buttons, .speed, .clock > span, .verdict, .title, .keys:not(.legend), .setup, figure",
    ".panel :is(label, input, select, button), .verdict > *, .measures",
    ".legend li, .scale-bar, .zoom button, .restore",
  ];
  for (const parts of [all(layers[0]), all(layers[1]), all(layers[2])]) {
    const boxes = new Map(parts.map((part) => [part, shown(part)]));
    for (const [index, a] of parts.entries()) {
      for (const b of parts.slice(index + 1)) {
        const overlap = !a.contains(b) && Math.min(...sides(common(boxes.get(a), boxes.get(b)))) > 1;
        if (overlap) faults.push(`${name(a)} overlaps ${name(b)}`);
      }
    }
  }
  for (const part of all(".layout, .side, .caption, .transport, .verdict, .matrix .slider")) {
    const tall = !part.matches(".side") && part.scrollHeight > part.clientHeight + 1;
    if (tall || part.scrollWidth > part.clientWidth + 1) faults.push(`${name(part)} spills`);
  }

  const essentials = all("[data-controls=play], .picture canvas");
  const lost = () => essentials.some((part) => !inView(part) || !takesClick(part));
  if (lost()) faults.push("the cells or Pause are out of view");
  if (host.canvas.offsetHeight < 200) faults.push(`the cells have only ${host.canvas.offsetHeight} px`);

  const controls = all("button:enabled, input, select, summary");
  const targets = controls.filter(inView).map((control) => ({ at: middle(control), name: name(control) }));
  for (const control of controls) {
    control.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (!takesClick(control)) faults.push(`${name(control)} is covered`);
    const covers = essentials.some((part) => part.getBoundingClientRect().top < -1 || !takesClick(part));
    if (covers) faults.push(`the cells or Pause leave the view at ${name(control)}`);
  }
  for (const scroller of all(".side, .presets")) scroller.scrollTo(0, 0);
  scrollTo(0, 0);
  await new Promise(requestAnimationFrame);
  return { faults, targets };
}

/** From now on, clicks do nothing but add the name of their control to `clicked`. */
export function recordClicks() {
  window.clicked = [];
  for (const type of ["pointerdown", "mousedown", "click"]) {
    const swallow = (event) => {
      const control = event.composedPath().find((part) => part.matches?.("button, input, select, summary"));
      if (type === "click")
        clicked.push(control?.getAttribute("aria-label") || control?.className || control?.textContent);
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener(type, swallow, true);
  }
}
