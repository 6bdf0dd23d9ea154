// A page whose TypeScript libraries know `await using`. It is never run.
import { loadModel } from "mlm-infer/web";

declare const [files, { data, width, height }]: [FileList, ImageData];

await using model = await loadModel(files);
await model.infer(files);
await model.infer([files, "ortho.tif"]);
await model.infer({ data, width, height, bands: 4, interleave: "pixel", transform: [1, 0, 0, 0, -1, 0], crs: 3857 });
export const disposable: AsyncDisposable = model;
