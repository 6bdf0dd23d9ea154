// What programs write, and must go on compiling. It is never run.
import type { Feature, FeatureCollection } from "geojson";
import { check, type Imagery, type InferOptions, infer, loadModel, type Model } from "mlm-infer";

interface StacItem {
  type: "Feature";
  id: string;
  assets: Record<string, { href: string }>;
}
interface Catalog {
  links: { rel: string; href: string }[];
}
declare const [item, catalog, record, feature, collection, options]: [
  StacItem,
  Catalog,
  Record<string, unknown>,
  Feature,
  FeatureCollection,
  InferOptions,
];

await using model = await loadModel(item, options);

export const given: Imagery[] = [
  "ortho.tif",
  ["a.tif", new URL("https://example.org/b.tif")] as const,
  [Buffer.alloc(1), new ArrayBuffer(1), new DataView(new ArrayBuffer(1)), new Blob([])],
  [item, catalog, feature, collection],
  JSON.parse("{}"),
  { type: "Feature", id: "scene", properties: {}, assets: { image: { href: "a.tif" } } },
  { tilejson: "3.0.0", tiles: ["https://example.org/{z}/{x}/{y}.png"] },
];
await model.infer(record, options);
await infer("buildings", [record, "a.tif", item]);

const place = { width: 1, height: 1, bands: 1, transform: [1, 0, 5e5, 0, -1, 4e6], crs: 32633 };
for (const data of [Buffer.alloc(1), new Uint8ClampedArray(1), new Float64Array(1), [new BigInt64Array(1)]])
  await model.infer(await model.raster({ ...place, data }));

export const saveQuietly = (loaded: Model): Promise<void> => loaded.save("ortho.tif", "out.gpkg", options);
export const { files, features } = await model.save("ortho.tif", "out.gpkg", { tags: { building: "yes" } });
export const first: string = files[0].toUpperCase() + features.toFixed();

// @ts-expect-error
await model.infer({});
// @ts-expect-error
await model.infer({ path: "ortho.tif" });
// @ts-expect-error
await infer("buildings", [new Date()]);
// @ts-expect-error
await model.infer(fetch("https://example.org/a.tif"));
// @ts-expect-error
await model.infer(await fetch("https://example.org/a.tif"));
// @ts-expect-error
await check("buildings", { data: new Uint8Array(1), width: 1, height: 1 });
// @ts-expect-error
await model.raster({ ...place, data: [1] });
