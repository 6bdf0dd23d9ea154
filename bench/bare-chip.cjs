// The least that one chip can take: load the runtime and the decoder, and run one tile.
const { InferenceSession, Tensor } = require("onnxruntime-node");
const sharp = require("sharp");

const SIDE = 256;

async function run(model, chip) {
  const [session, pixels] = await Promise.all([InferenceSession.create(model), sharp(chip).raw().toBuffer()]);
  const planes = new Float32Array(pixels.length);
  for (let i = 0; i < pixels.length; i++) planes[(i % 3) * SIDE * SIDE + Math.floor(i / 3)] = pixels[i] / 255;
  await session.run({ [session.inputNames[0]]: new Tensor(planes, [1, 3, SIDE, SIDE]) });
}

run(...process.argv.slice(2));
