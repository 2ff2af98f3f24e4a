/**
 * Where each part goes, for any room. The cells and the play bar come first. The other parts then claim the height that
 * is left, in turn, and one that finds none goes to the side: the column that scrolls, beside the cells or under them.
 *
 * The sizes here are those of layout.css, in CSS pixels. One that is a little off costs the cells those few pixels.
 */

const BAR = 49;
const TIMELINE = 20;
const CAPTION = 52;
const LINE = 19;
const SPEED_ROW = 34;
const PRESET_STRIP = 48;
const PRESET_COLUMN = 172;
const PLOT = { width: 170, height: 136 };
/** Under this width the speed takes a row of its own in the play bar. */
const WIDE_BAR = 620;
/** The height that the cells keep beside the controls, and the least that they keep over them. */
const CELLS = { beside: 300, over: 220 };

/**
 * @typedef {object} Room
 * @property {number} width
 * @property {number} height that of the frame, or else of the window
 * @property {boolean} framed whether all must fit that height; otherwise one column may run on down the page
 */

/**
 * @param {Room} room
 * @param {{presets: boolean, speed: boolean, timeline: boolean, panel: boolean, plots: number}} shown
 */
export function plan(room, shown) {
  const { width } = room;
  const [low, height] = [room.height < 520, room.height - (shown.timeline ? TIMELINE : 0)];
  if (width < (low ? 520 : 680)) return oneColumn({ ...room, height }, shown.panel);

  const columns = width >= 1120 && !low ? 3 : 2;
  const side = Math.min(Math.max(352, 0.38 * width), 410, width - 280);
  const main = shown.panel ? width - side : width;
  const scene = columns === 3 && shown.presets ? main - PRESET_COLUMN : main;
  const fits = budget(height - BAR - CELLS.beside);
  const caption = fits(shown.presets ? CAPTION + (scene < 340 ? LINE : 0) : 0) ? "scene" : "side";
  const speed = fits(shown.speed && scene < WIDE_BAR ? SPEED_ROW : 0) ? "bar" : "side";
  const presets = fits(shown.presets && columns === 2 ? PRESET_STRIP : 0) ? "top" : "side";
  // Presets have up to four plots, which keep their place from one to the next.
  const row = Math.max(shown.plots, shown.presets && shown.plots ? 4 : 0) * PLOT.width;
  const plots = row > width || !fits(PLOT.height) ? "side" : row > main ? "across" : "under";
  return { columns, side, cells: 420, places: { caption, speed, presets, plots } };
}

/**
 * The cells take under half of the height, since they stay in view while the controls scroll beneath them.
 * @param {Room} room
 * @param {boolean} hasPanel
 */
function oneColumn({ width, height, framed }, hasPanel) {
  const share = hasPanel ? Math.min(Math.max(CELLS.over, 0.42 * height), height - BAR - 96) : height - BAR - SPEED_ROW;
  const cells = Math.max(120, Math.min(420, 0.92 * width, share));
  // A frame keeps room for a few controls, and a page for its own heading.
  const fits = budget(height - BAR - cells - (framed ? 240 : 100));
  const top = fits(PRESET_STRIP + CAPTION) ? "top" : "side";
  return { columns: 1, side: width, cells, places: { caption: top, speed: "side", presets: top, plots: "side" } };
}

/**
 * @param {number} spare
 * @returns {(height: number) => boolean} takes this height out of what is spare, if it is there
 */
function budget(spare) {
  let left = spare;
  return (height) => {
    if (height > Math.max(0, left)) return false;
    left -= height;
    return true;
  };
}
