import type * as Found from "mlm-infer/web";
import type * as Promised from "./promised.mjs";
import type { Expect, Plain, Same } from "./promised.mjs";

interface Locations {
  worker?: string | URL;
  wasm?: string | URL;
}

export type Checks = [
  Expect<Same<Found.Item, Promised.Item>>,
  Expect<Same<Found.MemoryRaster, Promised.MemoryRaster>>,
  Expect<Same<Found.RasterResult, Promised.RasterResult>>,
  Expect<Same<Found.RasterOptions, Promised.RasterOptions>>,
  Expect<Same<Found.Progress, Promised.Progress>>,
  Expect<Same<Found.InferOptions, Promised.InferOptions>>,
  Expect<Same<Found.MapFeature, Promised.MapFeature>>,
  Expect<Same<Found.MapFeatures, Promised.MapFeatures>>,
  Expect<Promised.HasProperties<Found.MapFeature["properties"]>>,
  Expect<Same<Found.ErrorCode, Promised.ErrorCode>>,
  Expect<Same<Found.InferError, Promised.InferError>>,
  Expect<Same<ConstructorParameters<typeof Found.InferError>, Promised.InferErrorArguments>>,
  Expect<Same<Plain<typeof Found.infer>, Promised.Infer>>,
  Expect<Same<typeof Found.loadModel, Promised.LoadModel<Promised.Model>>>,
  Expect<Same<Found.Model, Promised.Model>>,
  Expect<Same<Found.Locations, Locations>>,
  Expect<Same<typeof Found.setLocations, (given: Locations) => void>>,
];
