import { expect, it } from "vitest";
import { createSummaryWriter } from "../../src/output/summary.js";

it("gives the features of no class a row, in the zones that have any", async () => {
  let text = "";
  const sink = {
    async write(bytes) {
      text += Buffer.from(bytes);
    },
  };
  const schema = { classes: [{ value: 1, name: "ruin" }], features: { columns: [] }, scenes: [], zones: [{}, {}] };
  const writer = createSummaryWriter(sink, schema, "csv");
  const features = [1, null].map((value, zone) => ({ zone, properties: { class_value: value } }));
  await writer.write({ features, rasters: [] });
  await writer.finish();
  expect(text).toBe("aoi,class,class_value,count\n1,ruin,1,1\n2,ruin,1,0\n2,,,1\n");
});
