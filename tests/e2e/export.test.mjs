// Exported files, read back by the browser's own decoders and by the command line.

import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { command, RELEASE, run } from "./harness/node.mjs";
import { AWKWARD, pageAt, press, saved, stoppedAt } from "./harness/steps.mjs";

const NAMES = AWKWARD.types.map(({ name }) => name);

/** The rows of a CSV file that has no line break inside a field. */
function rowsOf(bytes) {
  const fields = (line) => [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)];
  const lines = new TextDecoder().decode(bytes).trimEnd().split("\n");
  return lines.map((line) => fields(line).map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain));
}

/** The size of an image or video, the length of a video, and how many of its pixels are not background. */
function decoded(page, tag, bytes) {
  return page.evaluate(
    async ([tag, base64]) => {
      const media = document.createElement(tag);
      media.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const happens = (event) =>
        new Promise((resolve, reject) => Object.assign(media, { [`on${event}`]: resolve, onerror: reject }));
      if (tag === "video") await Promise.all([happens("ended"), Object.assign(media, { muted: true }).play()]);
      else await happens("load");
      const [width, height] = [media.videoWidth ?? media.width, media.videoHeight ?? media.height];
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.drawImage(media, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      const inked = data.filter((blue, index) => index % 4 === 2 && blue < 200).length;
      return { width, seconds: media.currentTime, inked: inked / (width * height) };
    },
    [tag, bytes.toString("base64")],
  );
}

test("an export", async (t) => {
  const page = await pageAt(t, AWKWARD, 7200);
  const { cells } = await stoppedAt(page, 7200);
  await press(page, "Export");

  await t.test("as PNG shows cells, and carries the scenario", async () => {
    const { name, bytes } = await saved(page, "PNG");
    assert.match(name, /^cellsort-2.*h.*\.png$/);
    const { width, inked } = await decoded(page, "img", bytes);
    assert.ok(width === 1920 && inked > 0.03 && inked < 0.8, `${width}, ${inked}`);
    const start = bytes.indexOf("tEXtComment\0");
    const end = start + 4 + bytes.readUInt32BE(start - 4);
    assert.equal(bytes.readUInt32BE(end), crc32(bytes.subarray(start, end)));
    assert.deepEqual(JSON.parse(bytes.subarray(start + 12, end)), AWKWARD);
    assert.ok(bytes.includes(`tEXtrelease\0${RELEASE}`));
  });

  await t.test("as SVG has legend and scale bar, keeps names as text, and carries the scenario", async () => {
    const svg = await page.evaluate(
      (text) => {
        const drawing = new DOMParser().parseFromString(text, "image/svg+xml");
        const texts = (selector) => [...drawing.querySelectorAll(selector)].map((node) => node.textContent.trim());
        return {
          labels: texts("text"),
          metadata: texts("metadata"),
          release: drawing.querySelector("[data-release]").getAttribute("data-release"),
          foreign: texts("parsererror, b, script"),
          shapes: texts("circle").length,
        };
      },
      String((await saved(page, "SVG")).bytes),
    );
    assert.deepEqual(svg.foreign, []);
    assert.deepEqual(svg.labels.slice(0, 3), NAMES);
    assert.match(svg.labels.at(-1), /^\d+ µm$/);
    assert.ok(svg.shapes > 100);
    assert.deepEqual(JSON.parse(svg.metadata[0]), AWKWARD);
    assert.equal(svg.release, RELEASE);
  });

  await t.test("of cells has every bit, no formula, and the scenario", async () => {
    const { bytes } = await saved(page, "Cells as CSV");
    const [header, ...rows] = rowsOf(bytes);
    assert.deepEqual(header, ["x", "y", "type", "scenario", "until", "release"]);
    assert.equal(rows[0][5], RELEASE);
    const names = ["'=1+1", ...NAMES.slice(1)];
    assert.deepEqual(
      rows.map(([x, y, type]) => [Number(x), Number(y), type]),
      cells.type.map((type, cell) => [cells.x[cell], cells.y[cell], names[type]]),
    );
    assert.deepEqual(JSON.parse(rows[0][3]), AWKWARD);
    const readBack = rowsOf(Buffer.from(run(command(), ["cells", "-"], { input: bytes }))).slice(1);
    assert.deepEqual(
      readBack.map(([x]) => Number(x)),
      cells.x,
    );
  });

  await t.test("of the time series runs from the start to now", async () => {
    const [header, ...rows] = rowsOf((await saved(page, "Time series as CSV")).bytes);
    assert.deepEqual(header.slice(0, 5), ["time", "d_min", "d_max", "energy", "heterotypic_fraction"]);
    assert.deepEqual(header.slice(-4), ["overlapping", "scenario", "until", "release"]);
    const now = await page.$eval("cell-sort", (simulator) => simulator.summary());
    assert.deepEqual(
      rows.map(([time]) => Number(time)),
      Array.from({ length: 121 }, (_, frame) => 60 * frame),
    );
    assert.deepEqual(
      rows.at(-1).slice(0, 5).map(Number),
      header.slice(0, 5).map((measure) => now[measure]),
    );
    assert.deepEqual(JSON.parse(rows[0].at(-3)), AWKWARD);
    assert.deepEqual(rows[0].slice(-2), ["7200", RELEASE]);
  });
});

for (const format of ["the browser's best", "webm"]) {
  test(`a clip in ${format} format plays`, async (t) => {
    const onlyWebm = () => Object.assign(MediaRecorder, { isTypeSupported: (type) => type.includes("webm") });
    const page = await pageAt(t, AWKWARD, 60, { prepare: (page) => format === "webm" && page.addInitScript(onlyWebm) });
    await press(page, "Export");
    await press(page, "Restart and record");
    await page
      .getByRole("button", { name: "Stop recording" })
      .filter({ hasText: /[2-9] s/ })
      .waitFor();
    const { name, bytes } = await saved(page, "Stop recording");
    t.diagnostic(name);
    const { width, seconds, inked } = await decoded(page, "video", bytes);
    assert.ok(width === 1280 && seconds > 1 && inked > 0.02, `${width}, ${seconds}, ${inked}`);
  });
}

test("in an exported legend, no names collide, leave the picture or become the same", async (t) => {
  const page = await pageAt(t, AWKWARD, 0);
  await press(page, "Export");
  for (const stem of [
    "W".repeat(9),
    "WM".repeat(20),
    "上皮細胞カドヘリン高発現",
    "間葉".repeat(45),
    "Жщ".repeat(8),
    "🧫".repeat(8),
    "mw".repeat(45),
  ]) {
    const types = [1, 2, 3, 4, 5, 6].map((number) => ({ name: stem + number, count: 5 }));
    const adhesion = types.map(() => types.map(() => 1));
    await page.$eval("cell-sort", (simulator, scenario) => simulator.load(scenario), { types, adhesion });
    const labels = await page.evaluate(
      (svg) => {
        const holder = Object.assign(document.body.appendChild(document.createElement("div")), { innerHTML: svg });
        const texts = [...holder.querySelectorAll("text")].slice(0, 6);
        const labels = texts.map((text) => ({
          text: text.textContent.trim(),
          ...text.getBoundingClientRect().toJSON(),
        }));
        holder.remove();
        return labels;
      },
      String((await saved(page, "SVG")).bytes),
    );
    for (const [index, { text, top, right }] of labels.entries()) {
      const next = labels[index + 1];
      assert.ok(text.endsWith(String(index + 1)) && right < 960, text);
      // The next key takes 27 px before its name.
      assert.ok(!next || next.top > top + 20 || next.left - 27 > right, text);
    }
  }
});
