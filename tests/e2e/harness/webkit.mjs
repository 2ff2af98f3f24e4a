// Safari's engine, as WebKitGTK, over plain WebDriver. It offers the few calls of a Puppeteer page that the tests of
// the embed make. WebDriver tells of no errors or requests, so those are checked in the other browsers alone.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as wait } from "node:timers/promises";
import { onPath } from "./browsers.mjs";

export const HAS_WEBKIT = Boolean(onPath("WebKitWebDriver") && onPath("xvfb-run"));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit(timeout) {
  const port = await freePort();
  const args = ["-a", "-s", "-screen 0 2048x1280x24", "WebKitWebDriver", `--port=${port}`];
  // In a group of its own, so that the X server and the browser end with it.
  const driver = spawn("xvfb-run", args, { detached: true, stdio: "ignore" });

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error} ${value.message}`);
    return value;
  }

  async function until(condition, what) {
    for (const end = Date.now() + timeout; Date.now() < end; await wait(50)) if (await condition()) return;
    throw new Error(`WebKit timed out on ${what}`);
  }
  await until(() => send("GET", "/status").catch(() => false), "starting");

  /** One page at a time: the driver holds a single session. */
  async function open(t, url, viewport) {
    const { sessionId } = await send("POST", "/session", { capabilities: {} });
    t.after(() => send("DELETE", `/session/${sessionId}`));
    const post = (path, body = {}) => send("POST", `/session/${sessionId}/${path}`, body);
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
      const waitForFunction = (code, argument) => until(() => evaluate(code, argument), code);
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

    await post("timeouts", { script: timeout, pageLoad: timeout });
    await post("window/rect", viewport);
    await post("url", { url });
    return frameOf();
  }

  return { open, close: () => process.kill(-driver.pid) };
}
