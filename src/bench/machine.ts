import { createRequire } from "node:module";
import { cpus, totalmem } from "node:os";
import sharp from "sharp";
import { nodeHardware } from "../node/hardware.js";
import { VERSION } from "../node/package.js";
import type { BenchReport } from "./report.js";

export function describeMachine(): Pick<BenchReport, "hardware" | "versions"> {
  return {
    hardware: {
      cpu: cpus()[0]?.model.trim() || "unknown processor",
      cores: nodeHardware.cores,
      memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
      system: `${process.platform} ${process.arch}`,
    },
    versions: {
      "mlm-infer": VERSION,
      node: process.versions.node,
      onnxruntime: createRequire(import.meta.url)("onnxruntime-node/package.json").version,
      sharp: sharp.versions.sharp ?? "unknown",
    },
  };
}
