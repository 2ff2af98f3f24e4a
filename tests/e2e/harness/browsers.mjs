// Starts the machine's own browsers. scripts/test finds them and sets CHROMIUM and FIREFOX.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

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

/** A headless Playwright browser for "chromium"; a Puppeteer one for "firefox", which Playwright cannot drive. */
export async function launch(name = "chromium", args = []) {
  if (name === "firefox") {
    const puppeteer = await import("puppeteer-core");
    return puppeteer.launch({ browser: name, executablePath: find("FIREFOX", "firefox-esr"), args, timeout: 120_000 });
  }
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: find("CHROMIUM", "chromium"), args: ["--disable-quic", ...args] });
}
