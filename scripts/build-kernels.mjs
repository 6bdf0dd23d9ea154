// Compiles native-kernels into a module of base64 text, which loads the same way in Node, bundlers and browsers.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const TARGET = "src/engine/kernels.generated.ts";

export async function buildKernels() {
  const sources = readdirSync("native-kernels", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const name of sources.sort()) hash.update(readFileSync(`native-kernels/${name}`));
  const stamp = `// Built from native-kernels ${hash.digest("hex")}`;
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(stamp)) return;

  const { default: asc } = await import("assemblyscript/asc");
  // Warning 112 is about vectors that cross to JavaScript, and is also given for those that cross between files.
  const flags =
    "-O3 --enable simd --runtime stub --noAssert --disableWarning 112 --use abort= --outFile kernels.wasm".split(" ");
  let wasm;
  const { error } = await asc.main(["native-kernels/index.ts", ...flags], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => {
      wasm = Buffer.from(bytes);
    },
  });
  if (error) throw error;
  writeFileSync(TARGET, `${stamp}\nexport const KERNELS_WASM: string = "${wasm.toString("base64")}";\n`);
}
