// Turns the schemas on standard input into the files of www/generated. Run it through scripts/generate.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { compile } from "json-schema-to-typescript";

/** @param {import("json-schema-to-typescript").JSONSchema} schema */
async function types(schema) {
  const text = await compile({ ...schema, type: "object" }, "Root", {
    bannerComment: "// Generated from the Rust source by scripts/generate.",
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    unreachableDefinitions: true,
  });
  // The library names the root, and says of each type that the root refers to it.
  return text
    .replaceAll("`None`", "`null`")
    .replace(/^export interface Root \{\}\n/m, "")
    .replace(/( \*\n)? \* This interface was referenced by .*\n \* via the .*\n/g, "")
    .replaceAll("/**\n */\n", "");
}

for (const [name, schema] of Object.entries(/** @type {Record<string, object>} */ (await json(process.stdin)))) {
  const path = `www/generated/${name}`;
  const text = name.endsWith(".json") ? `${JSON.stringify(schema, null, 2)}\n` : await types(schema);
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else {
    console.error(`error: ${path} is stale. Run scripts/generate.`);
    process.exitCode = 1;
  }
}
