import { InferError } from "../errors.js";
import type { Feature } from "../vector/feature.js";
import type { ResultSchema, ResultWriter } from "./results.js";

export type FeatureTags = Record<string, string>;

/** Reads `k=v,k=v`. A value may hold `=`, and `\,` stands for a comma. */
export function parseTags(text: string): FeatureTags {
  const tags = new Map<string, string>();
  for (const pair of text.split(/(?<!\\),/)) {
    const [key, ...rest] = pair.replaceAll("\\,", ",").split("=");
    const [name, value] = [key.trim(), rest.join("=").trim()];
    if (!name || !value) {
      throw new InferError("option", `--tags has ${JSON.stringify(pair)} where key=value was expected.`, {
        hint: "For example: --tags building=yes,source=imagery. Write a comma inside a value as \\,",
      });
    }
    if (tags.has(name)) {
      throw new InferError("option", `--tags gives ${JSON.stringify(name)} twice.`, { hint: "Give each key once." });
    }
    tags.set(name, value);
  }
  return Object.fromEntries(tags);
}

/** The schema of a run whose features carry only these tags. */
export function tagSchema(schema: ResultSchema, tags: FeatureTags): ResultSchema {
  const columns = Object.keys(tags).map((name) => ({ name, type: "string" as const }));
  return { ...schema, features: schema.features && { ...schema.features, columns } };
}

export const tagFeatures = (features: Feature[], tags: FeatureTags): Feature[] =>
  features.map((feature) => ({ ...feature, properties: tags }));

export function tagWriter(writer: ResultWriter, tags: FeatureTags): ResultWriter {
  return { ...writer, write: (batch) => writer.write({ ...batch, features: tagFeatures(batch.features, tags) }) };
}
