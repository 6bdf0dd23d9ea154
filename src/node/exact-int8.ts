// Without VNNI, x86 adds pairs of uint8 by int8 products in 16 bits, and the sums saturate in silence. Other processors
// and WebAssembly are exact. The remedy is uint8 weights, which are slower, and so only for those that need it.
import { getMessage } from "../errors.js";
import { readProcessor } from "./processor.js";

export interface Int8Remedy {
  /** ONNX Runtime's `session.` settings. */
  settings: Record<string, string>;
  /** Whether we convert the weights of quantized operators before it sees them. */
  unsign: boolean;
}

/** How ONNX Runtime's own conversion fails: on a weight or zero point that is shared, and on int8 activations. */
const CONVERSION_FAILED = /Attempt to replace the existing tensor|has the following type \(tensor\(uint8\)\)/;

/** ONNX Runtime takes its AVX-512 kernels wherever it can. Where the features are unknown, VNNI is not assumed. */
export function canSaturate(arch: string, features: string[]): boolean {
  return arch === "x64" && !features.includes(features.includes("avx512bw") ? "avx512_vnni" : "avx_vnni");
}

export async function createExactSession<Created>(
  hasQLinearMatMul: boolean,
  create: (remedy: Int8Remedy) => Promise<Created>,
): Promise<Created> {
  // With VNNI the runtime would convert all the same, and lose its fastest kernels.
  if (!canSaturate(process.arch, readProcessor().features)) return create({ settings: {}, unsign: false });
  // It converts only tensors that have a weight past 7 bits. It overlooks QLinearMatMul from opset 21 on.
  return create({ settings: { x64quantprecision: "1" }, unsign: hasQLinearMatMul }).catch((error) => {
    if (!CONVERSION_FAILED.test(getMessage(error))) throw error;
    // Layers between DequantizeLinear and QuantizeLinear then run in float, as they are written.
    return create({ settings: { disable_quant_qdq: "1" }, unsign: true });
  });
}
