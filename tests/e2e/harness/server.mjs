// A site on the loopback address, for tests and benchmarks. Like most course hosts it sends no CORS or isolation headers.

import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { lookup } from "mrmime";
import sirv from "sirv";
import { ROOT } from "./node.mjs";

/**
 * @param {object} options
 * @param {string} [options.root] The folder to serve.
 * @param {string} [options.base] The path that it appears under, with both slashes.
 * @param {Record<string, string>} [options.files] More files, by name, held in memory.
 * @param {Record<string, string>} [options.headers] Sent with every file.
 * @returns {Promise<{url: string, requested: string[], close(): void}>}
 */
export async function serve({ root = join(ROOT, "dist"), base = "/", files = {}, headers = {} } = {}) {
  const requested = [];
  const fromFolder = sirv(root, { dev: true, etag: true, extensions: [] });
  const server = createServer((request, response) => {
    const path = request.url.split("?")[0].replace(/\/$/, "/index.html");
    if (path === "/favicon.ico") return response.writeHead(204).end();
    if (!path.startsWith(base)) return response.writeHead(404).end();
    const name = path.slice(base.length);
    requested.push(name);
    response.setHeaders(new Headers(headers));
    if (!Object.hasOwn(files, name)) return fromFolder(Object.assign(request, { url: `/${name}` }), response);
    response.writeHead(200, { "content-type": `${lookup(name)}; charset=utf-8` }).end(files[name]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    requested,
    close: () => server.close().closeAllConnections(),
  };
}
