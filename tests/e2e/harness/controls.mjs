// The controls of the simulator, on a page that element.mjs has opened.

export const PAUSED = { reducedMotion: "reduce" };
export const verdictOf = (page) => page.getByRole("status", { name: "H-stability" });
export const slider = (page, name) => page.locator(`input[type=range][name="${name}"]`);
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const settings = (page) => page.evaluate(() => el.scenario);
export const cells = (page) => page.evaluate(() => el.state().start);

/** Opens the fold under the sliders. */
export const unfold = (page) =>
  page.locator("details.setup").evaluate((fold) => Object.assign(fold, { open: true }) && null);

/** The experiment on show, to the bit. */
export const experimentOf = (page) =>
  page.evaluate(async () => {
    await el.ready;
    const pinned = Boolean(el.shadowRoot.querySelector(".compare"));
    return { recording: el.recording(), settings: el.scenario, state: el.state(), time: el.summary().time, pinned };
  });

/** The names of the measures' plots on show. */
export const plotsOf = (page) =>
  page.locator(".measures figure:visible").evaluateAll((figures) => figures.map((it) => it.dataset.plots).join(" "));

export async function dragSlider(page, name, from, to) {
  const { x, y, width, height } = await slider(page, name).boundingBox();
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 6 });
  await page.mouse.up();
}

export async function type(box, text) {
  await box.fill(text);
  await box.press("Enter");
}

export async function openFile(page, name, content) {
  await page
    .locator("cell-sort input[type=file]")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}
