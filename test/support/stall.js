// Stands in for a computation of any length: the thread that meets it never takes another message.
import { join } from "node:path";
import { makeFolder } from "./folders.js";

const PRELOAD = `
const { writeSync } = require("node:fs");
const { stringify } = JSON;
JSON.stringify = (value, ...rest) => {
  if (value !== process.env.STALL_AT) return stringify(value, ...rest);
  writeSync(2, "stalled\\n");
  for (;;);
};
`;

/** The environment in which a command stalls, and says "stalled", when it comes to write `text` into GeoJSON. */
export function makeStallEnv(text) {
  const preload = join(makeFolder({ "stall.cjs": PRELOAD }), "stall.cjs");
  return { STALL_AT: text, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
}
