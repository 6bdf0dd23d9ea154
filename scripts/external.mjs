import { isAbsolute } from "node:path";

/** Packages and Node's own modules stay out of every bundle for Node. */
export const external = (id) => !id.startsWith(".") && !isAbsolute(id);
