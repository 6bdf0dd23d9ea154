/** How an item records its test: the pixels that go in, and the tensors that its author got out. */

import { InferError } from "../errors.js";
import { baseName, resolveHref } from "../io/href.js";
import { listAssets } from "../model/assets.js";
import { getProperties } from "../model/describe.js";
import type { ItemAsset } from "../model/description.js";
import { ItemField } from "../model/field.js";
import { ProblemReport, showValue } from "../model/report.js";
import type { FetchContext } from "../model/weights.js";

export const TEST_ROLES = { input: "inference:test-input", output: "inference:test-output" };
export const TEST_FIELDS = { tensor: "inference:tensor", stage: "inference:stage", tolerance: "inference:tolerance" };

/** Where a test output was taken: straight from the graph, after the activation, or after the threshold too. */
export const TEST_STAGES = ["raw", "activated", "thresholded"] as const;
export type TestStage = (typeof TEST_STAGES)[number];

const MAX_TEST_FILES = 64;
const MAX_TEST_BYTES = 2 ** 30;

export interface TestFile {
  name: string;
  bytes: Uint8Array;
}

export interface TestOutput extends TestFile {
  /** The graph's output. Without it they go in the item's order. */
  tensor?: string;
  stage: TestStage;
  tolerance?: number;
}

/** Fetches the test's files, and verifies their checksums. `base` is what the item's links resolve against. */
export async function loadTest(
  item: Record<string, unknown>,
  base: string,
  fetching: FetchContext & { warn(message: string): void },
  requireChecksum = false,
): Promise<{ inputs: TestFile[]; outputs: TestOutput[] }> {
  const root = new ItemField(item, "", new ProblemReport());
  const entries = listAssets(root, getProperties(root));
  const [inputs, outputs] = [TEST_ROLES.input, TEST_ROLES.output].map((role) => {
    const found = entries.filter(({ asset }) => asset.roles.includes(role));
    if (found.length > MAX_TEST_FILES)
      throw new InferError("limit", `The item has ${found.length} ${role} assets; the limit is ${MAX_TEST_FILES}.`);
    if (found.length > 0) return found;
    throw new InferError("item", `${baseName(base)} has no test: none of its assets has the role ${role}.`, {
      hint: "Record one with mlm-infer init MODEL --test-image chip.tif --test-output y.npy -o item.json",
    });
  });

  async function load({ href: link, checksum, size, where }: ItemAsset): Promise<TestFile> {
    const { io, store, files, onDownload, warn } = fetching;
    const href = resolveHref(link, base);
    const name = baseName(href);
    if (!checksum && requireChecksum)
      throw new InferError("checksum", `${name} has no checksum, and --require-checksum was given.`);
    if (!checksum) warn(`${where}: ${name} is unverified: there is no checksum for it.`);
    const stored = await store({ href, checksum, size }, io, onDownload).catch(rethrowAsTestFile);
    if (stored.size > MAX_TEST_BYTES)
      throw new InferError("limit", `${name} has ${stored.size} bytes; the limit for a test is ${MAX_TEST_BYTES}.`);
    if (typeof stored.content !== "string") return { name, bytes: stored.content };
    const file = await (files ?? io).open(stored.content);
    if (!file) throw new InferError("item", `${name} has gone since it was checked.`);
    return { name, bytes: await file.read(0, file.size).finally(() => file.close()) };
  }

  const test = { inputs: [] as TestFile[], outputs: [] as TestOutput[] };
  for (const { asset } of inputs) test.inputs.push(await load(asset));
  for (const { asset, field } of outputs) test.outputs.push({ ...readExpectation(field), ...(await load(asset)) });
  return test;
}

/** The store's errors call every file a model file. */
export function rethrowAsTestFile(error: unknown): never {
  if (!(error instanceof InferError) || error.code !== "model") throw error;
  throw new InferError("item", error.message.replace("model file", "test file"), { cause: error });
}

function readExpectation(asset: ItemField): Omit<TestOutput, keyof TestFile> {
  const written = asset.get(TEST_FIELDS.stage);
  const stage = TEST_STAGES.find((name) => name === (written.value ?? "raw"));
  if (!stage)
    throw new InferError("item", `${written.where} is ${showValue(written.value)}; expected one of ${TEST_STAGES}.`);
  const tolerance = asset.get(TEST_FIELDS.tolerance).number();
  return { stage, tensor: asset.get(TEST_FIELDS.tensor).text(), tolerance };
}
