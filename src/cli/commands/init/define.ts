import { type Command, Option as Flag } from "commander";
import { addOptions, collect } from "../../flags.js";

const EXAMPLES = `
Examples:
  mlm-infer init best.onnx -o item.json                    from an ONNX file's metadata
  mlm-infer init repo/onnx/model.onnx -o item.json         from Hugging Face's config files
  mlm-infer init unet.onnx -o item.json --task semantic-segmentation \\
    --class-names background,building --divide-by 255      from flags
  mlm-infer init old-item.json -o item.json                from an item of an older dialect
  mlm-infer init bioimageio.yaml -o item.json              from a bioimage.io description`;

const INFERRED = "(default: the source's, or else guessed)";
const SETTINGS = ["model", "asset", "result", "network", "preprocess", "decode"] as const;
const SHAPES = [
  "classes",
  "grow",
  "minArea",
  "maxArea",
  "disjoint",
  "fillHoles",
  "simplify",
  "regularize",
  "geometry",
] as const;

export function defineInit(program: Command): void {
  const resize = new Flag("--resize <method>", `how chips are resized to the input ${INFERRED}`);
  const stage = new Flag("--test-stage <stage>", "the stage at which the test output was saved (default: raw)");
  const command = program
    .command("init")
    .description("write an MLM 1.6 item for an ONNX file or an older description")
    .argument("<model>", "an ONNX file, an item of any dialect, or a bioimage.io description")
    .optionsGroup("Describing:")
    .option("--task <name>", `the MLM task, such as object-detection; per output, height=regression ${INFERRED}`)
    .option("--class-names <a,b>", `class names in channel order, or with values: 10=tree,40=crop ${INFERRED}`)
    .option("--band-names <a,b>", `input bands, such as red,green,blue or B04,B08 ${INFERRED}`)
    .option("--wavelengths <a,b>", "each band's centre in micrometres, for a model that takes them, such as 0.49,0.56")
    .option("--dim-order <a,b>", "input axes, such as batch,bands,time,height,width (default: from the graph)")
    .addOption(resize.choices(["nearest", "linear", "cubic", "area", "lanczos4", "crop", "pad", "none"]))
    .option("--tile-scaling <how>", "scale by each tile's statistics: standardize, or percentiles such as 2,98")
    .option("--ignore-config", "pass over a config.json and a preprocessor_config.json beside the model")
    .option("--name <text>", "the item's id and the model's name (default: the file's)")
    .option("--architecture <text>", "such as U-Net (default: the source's, or unknown)")
    .option("--license <id>", "an SPDX identifier, such as Apache-2.0 (default: the source's)")
    .optionsGroup("Testing:")
    .option("--test-image <file>", "a chip, or a .npy of its unscaled pixels (repeatable, for dates or bands)", collect)
    .option("--test-output <file>", "a .npy of the expected output (repeatable, for several outputs)", collect)
    .addOption(stage.choices(["raw", "activated", "thresholded"]))
    .option("--tolerance <n>", "the largest difference that mlm-infer test accepts (default: 1e-4, relative above 1)");
  addOptions(command, [...SETTINGS, ...SHAPES])
    .optionsGroup("Output:")
    .option("-o, --output <file>", "where to write the item (default: standard output)")
    .option("--force", "replace that file if it exists")
    .option("--quiet", "print only guesses and warnings")
    .addHelpText("after", EXAMPLES)
    .action(async (model, flags) => (await import("./action.js")).initAction(model, flags));
}
