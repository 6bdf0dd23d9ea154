/** How an item records its test: the pixels that go in, and the tensors that its author got out. */
import { nameOf, resolveHref } from "../assets/href.js";
import { InferError } from "../errors.js";
import { listAssets } from "../model/assets.js";
import { propertiesOf } from "../model/describe.js";
import type { Asset } from "../model/description.js";
import { Field } from "../model/field.js";
import { Report, shown } from "../model/report.js";
import type { Fetching } from "../model/weights.js";

export const TEST_ROLES = { input: "inference:test-input", output: "inference:test-output" };
export const TEST_FIELDS = { tensor: "inference:tensor", stage: "inference:stage", tolerance: "inference:tolerance" };

/** Where a test output was taken: straight from the graph, after the activation, or after the threshold too. */
export const STAGES = ["raw", "activated", "thresholded"] as const;
export type Stage = (typeof STAGES)[number];

const MAX_TEST_FILES = 64;
const MAX_TEST_BYTES = 2 ** 30;

export interface TestFile {
  name: string;
  bytes: Uint8Array;
}

export interface TestOutput extends TestFile {
  /** The graph's output. Without it they go in the item's order. */
  tensor?: string;
  stage: Stage;
  tolerance?: number;
}

/** Fetches the test's files, and verifies their checksums. `base` is what the item's links resolve against. */
export async function loadTest(
  item: Record<string, unknown>,
  base: string,
  fetching: Fetching & { warn(message: string): void },
  requireChecksum = false,
): Promise<{ inputs: TestFile[]; outputs: TestOutput[] }> {
  const root = new Field(item, "", new Report());
  const entries = listAssets(root, propertiesOf(root));
  const [inputs, outputs] = [TEST_ROLES.input, TEST_ROLES.output].map((role) => {
    const found = entries.filter(({ asset }) => asset.roles.includes(role));
    if (found.length > MAX_TEST_FILES)
      throw new InferError("limit", `The item has ${found.length} ${role} assets; the limit is ${MAX_TEST_FILES}.`);
    if (found.length > 0) return found;
    throw new InferError("item", `${nameOf(base)} has no test: none of its assets has the role ${role}.`, {
      hint: "Record one with mlm-infer init MODEL --test-image chip.tif --test-output y.npy -o item.json",
    });
  });

  async function load({ href: link, checksum, size, where }: Asset): Promise<TestFile> {
    const { io, store, files, onDownload, warn } = fetching;
    const href = resolveHref(link, base);
    const name = nameOf(href);
    if (!checksum && requireChecksum)
      throw new InferError("checksum", `${name} has no checksum, and --require-checksum was given.`);
    if (!checksum) warn(`${where}: ${name} is unverified: there is no checksum for it.`);
    const stored = await store({ href, checksum, size }, io, onDownload).catch(aboutTestFile);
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
export function aboutTestFile(error: unknown): never {
  if (!(error instanceof InferError) || error.code !== "model") throw error;
  throw new InferError("item", error.message.replace("model file", "test file"), { cause: error });
}

function readExpectation(asset: Field): Omit<TestOutput, keyof TestFile> {
  const written = asset.get(TEST_FIELDS.stage);
  const stage = STAGES.find((name) => name === (written.value ?? "raw"));
  if (!stage) throw new InferError("item", `${written.where} is ${shown(written.value)}; expected one of ${STAGES}.`);
  const tolerance = asset.get(TEST_FIELDS.tolerance).number();
  return { stage, tensor: asset.get(TEST_FIELDS.tensor).text(), tolerance };
}
