// npm run bench [-- part or workload names] [--quick]
import { bundle } from "./bundle.mjs";

process.env.ORT_DISABLE_TELEMETRY ??= "1";
await import(await bundle(new URL("main.mjs", import.meta.url)));
