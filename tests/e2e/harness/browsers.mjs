// Starts the machine's own browsers. scripts/test finds them and sets CHROMIUM and FIREFOX.

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export function onPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

function find(variable, name) {
  const path = process.env[variable] ?? onPath(name);
  if (!path) throw new Error(`${name} is not on PATH: set ${variable}, or use scripts/test`);
  return path;
}

/**
 * As root, Firefox refuses to start if HOME, XDG_RUNTIME_DIR or XAUTHORITY belongs to another user, as in a container
 * on GitHub or under sudo. So it gets a home of its own, and needs neither of the others without a screen.
 */
function firefoxEnvironment() {
  if (process.getuid?.() !== 0) return process.env;
  const { XDG_RUNTIME_DIR, XAUTHORITY, ...rest } = process.env;
  const home = mkdtempSync(join(tmpdir(), "cellsort-home-"));
  process.once("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  return { ...rest, HOME: home };
}

/** A headless Playwright browser for "chromium"; a Puppeteer one for "firefox", which Playwright cannot drive. */
export async function launch(name = "chromium", args = []) {
  if (name === "firefox") {
    const puppeteer = await import("puppeteer-core");
    const executablePath = find("FIREFOX", "firefox-esr");
    return puppeteer.launch({ browser: name, executablePath, args, env: firefoxEnvironment(), timeout: 120_000 });
  }
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: fileURLToPath(new URL("chromium", import.meta.url)),
    env: { ...process.env, CHROMIUM: find("CHROMIUM", "chromium") },
    args: ["--disable-quic", ...args],
  });
}
