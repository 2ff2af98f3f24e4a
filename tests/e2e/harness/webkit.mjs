// Safari's engine, as WebKitGTK, over plain WebDriver. It offers the few calls of a Puppeteer page that the tests of
// the embed make. WebDriver tells of no errors or requests, so those are checked in the other browsers alone.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { onPath } from "./browsers.mjs";
import { eventually } from "./eventually.mjs";

export const HAS_WEBKIT = Boolean(onPath("WebKitWebDriver") && onPath("xvfb-run"));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Milliseconds for the driver, and then the browser, to start. */
const START = 30_000;

/** Now and then the driver never hears from the browser that it has launched, so a start is tried again. */
async function startSession(tries = 3) {
  const port = await freePort();
  const args = ["-a", "-s", "-screen 0 2048x1280x24", "WebKitWebDriver", `--port=${port}`];
  // In a group of its own, so that the X server and the browser end with it.
  const driver = spawn("xvfb-run", args, { detached: true, stdio: "ignore" });
  const close = () => process.kill(-driver.pid);

  async function send(method, path, body, signal) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body), signal });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error} ${value.message}`);
    return value;
  }

  try {
    await eventually(() => send("GET", "/status"), START);
    const { sessionId } = await send("POST", "/session", { capabilities: {} }, AbortSignal.timeout(START));
    return { post: (path, body = {}) => send("POST", `/session/${sessionId}/${path}`, body), close };
  } catch (error) {
    close();
    if (tries === 1) throw error;
    return startSession(tries - 1);
  }
}

export async function launchWebKit(timeout) {
  const { post, close } = await startSession();
  await post("timeouts", { script: timeout, pageLoad: timeout });

  /** One page at a time, in the browser's one window. */
  async function open(t, url, viewport) {
    t.after(() => post("url", { url: "about:blank" }));
    const find = (value) => post("element", { using: "css selector", value });

    /** The page, or the frame of an `iframe` element in it. */
    function frameOf(element) {
      async function enter() {
        await post("frame", { id: null });
        if (element) await post("frame", { id: element });
      }
      async function evaluate(code, argument) {
        await enter();
        const call = typeof code === "string" ? code : `(${code})(JSON.parse(arguments[0]))`;
        // As JSON text, since the driver rounds numbers.
        const script = `return Promise.resolve(${call}).then((value) => JSON.stringify([value]))`;
        return JSON.parse(await post("execute/sync", { script, args: [JSON.stringify(argument ?? null)] }))[0];
      }
      const waitForFunction = (code, argument) =>
        eventually.ok(() => evaluate(code, argument), `WebKit timed out on ${code}`);
      return {
        evaluate,
        waitForFunction,
        waitForSelector: (selector) => waitForFunction((one) => Boolean(document.querySelector(one)), selector),
        $eval: (selector, code) => evaluate(`(${code})(document.querySelector(${JSON.stringify(selector)}))`),
        $: async (selector) => ({ contentFrame: async () => frameOf(await enter().then(() => find(selector))) }),
        click: async (selector) => post(`element/${Object.values(await enter().then(() => find(selector)))[0]}/click`),
        url: () => url,
      };
    }

    await post("window/rect", viewport);
    await post("url", { url });
    return frameOf();
  }

  return { open, close };
}
