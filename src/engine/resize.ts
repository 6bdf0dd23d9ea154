// Resizing a model's outputs in the kernels, as ONNX's Resize does it.
import { memoize } from "../base/memoize.js";
import { clamp } from "../base/numbers.js";
import type { Size, Window } from "../geo/grid.js";
import { createKernels, type Kernels } from "./kernels.js";
import type { ResizeMethod, Tensor } from "./tensor.js";

/** Where a target's pixel lies among the centres of the source's. */
const LOCATE: Record<ResizeMethod, (pixel: number, source: number, target: number) => number> = {
  half_pixel: (pixel, source, target) => ((pixel + 0.5) * source) / target - 0.5,
  pytorch_half_pixel: (pixel, source, target) => (target > 1 ? LOCATE.half_pixel(pixel, source, target) : 0),
  align_corners: (pixel, source, target) => (target > 1 ? (pixel * (source - 1)) / (target - 1) : 0),
  asymmetric: (pixel, source, target) => (pixel * source) / target,
  nearest: (pixel, source, target) => Math.floor((pixel * source) / target),
};

export const isResizeMethod = (name: string): name is ResizeMethod => Object.hasOwn(LOCATE, name);

/** Every tile of a run has the same. */
const tables = new Map<string, Int32Array>();

/** The kernel's table for each of a target's pixels. `half_pixel` is PyTorch's "bilinear" with align_corners=False. */
export function listTaps(source: number, target: number, method: ResizeMethod = "half_pixel"): Int32Array {
  return memoize(tables, `${source} ${target} ${method}`, () => {
    const table = new Int32Array(3 * target);
    const shares = new Float32Array(table.buffer);
    for (let pixel = 0; pixel < target; pixel++) {
      const at = clamp(LOCATE[method](pixel, source, target), 0, source - 1);
      table[3 * pixel] = Math.floor(at);
      table[3 * pixel + 1] = Math.ceil(at);
      // A weight of 0 would make NaN of an infinite logit.
      shares[3 * pixel + 2] = at % 1 || 0.5;
    }
    return table;
  });
}

/** Planes in the kernels' memory. */
interface PlaneStack {
  address: number;
  rowBytes: number;
  planeBytes: number;
}

/** The kernel's working memory for each of a target's columns. */
export const RESIZE_ROOM = 24;

/** Writes a `part` of what some planes become at another size. */
export function resizePart(
  kernels: Kernels,
  source: Size & { address: number; channels: number },
  size: Size & { method?: ResizeMethod },
  part: Window,
  target: PlaneStack,
): void {
  const putTaps = (side: keyof Size, from: number) =>
    kernels.put(
      `${side} taps`,
      listTaps(source[side], size[side], size.method).subarray(3 * from, 3 * (from + part[side])),
    );
  const from = [source.address, 4 * source.width, 4 * source.width * source.height, source.channels];
  const taps = [putTaps("width", part.x), part.width, putTaps("height", part.y), part.height];
  const room = kernels.reserve("resize room", RESIZE_ROOM * (part.width + 3));
  kernels.call.resizePlanes(...from, ...taps, room, target.address, target.rowBytes, target.planeBytes);
}

/** Not a block's own, since the planner and the trials have none. It holds one plane at a time. */
let ownKernels: Kernels | undefined;

/** The tensor that the original graph gives. */
export function finishResize(tensor: Tensor): Tensor {
  const { shape, data, resize } = tensor;
  if (!resize) return tensor;
  ownKernels ??= createKernels();
  const [batch, channels, height, width] = shape;
  const [small, large] = [width * height, resize.width * resize.height];
  const resized = new Float32Array(batch * channels * large);
  const target = { address: ownKernels.reserve("resized", 4 * large), rowBytes: 4 * resize.width, planeBytes: 0 };
  for (let plane = 0; plane < batch * channels; plane++) {
    const address = ownKernels.put("plane", data.subarray(plane * small, (plane + 1) * small));
    resizePart(ownKernels, { address, width, height, channels: 1 }, resize, { x: 0, y: 0, ...resize }, target);
    resized.set(ownKernels.view(Float32Array, target.address, large), plane * large);
  }
  return { shape: [batch, channels, resize.height, resize.width], data: resized };
}
