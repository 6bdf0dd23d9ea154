import type { Host } from "../io/io.js";
import { webCodecs } from "./codecs.js";

export const webHost: Host = { fetch: (input, init) => fetch(input, init), codecs: webCodecs };
