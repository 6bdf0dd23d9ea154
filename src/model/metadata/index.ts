import { ItemField } from "../field.js";
import type { OnnxGraph } from "../onnx/graph.js";
import type { ProblemReport } from "../report.js";
import { deepness } from "./deepness.js";
import type { MetadataConvention, MetadataHints } from "./hints.js";
import { parseLiteral } from "./literal.js";
import { ultralytics } from "./ultralytics.js";

/** Deepness comes first, since its keys are added to Ultralytics' exports and say more. */
const CONVENTIONS: MetadataConvention[] = [deepness, ultralytics];

/** Undefined when the metadata follows no convention that we know. */
export function readHints(graph: OnnxGraph, report: ProblemReport): MetadataHints | undefined {
  const values = Object.entries(graph.metadata).map(([key, text]) => [key, parseLiteral(text)]);
  const metadata = new ItemField(Object.fromEntries(values), "metadata_props", report);
  const found = CONVENTIONS.flatMap((convention) => convention(metadata, graph) ?? []);
  if (found.length < 2) return found[0];
  const [added, exported] = found;
  // The exporter knows the network, and whoever added to its metadata knows the imagery.
  const { task, resize, letterbox } = exported;
  return { ...added, task, resize, letterbox, tile: added.tile ?? exported.tile };
}
