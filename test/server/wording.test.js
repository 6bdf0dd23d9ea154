import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { rewordForClient } from "../../src/server/wording.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { serve } from "../support/servers.js";
import { readAnswer, startService } from "./support.js";

it.each([
  ["give those as --aoi, with --summary.", "give those as aoi, with summary."],
  ["Choose another output with --result.", "Choose another output with the service's own --result."],
  ["Otherwise try another --tile-size or a smaller --batch-size.", "Otherwise try another tile_size."],
  ["Narrow it with --datetime, or raise --max-scenes.", "Narrow it with datetime."],
  ["Try again later. With --resume, a run that stops goes on from where it was.", "Try again later."],
  ["cut them again with gdal2tiles --profile mercator.", "cut them again with gdal2tiles --profile mercator."],
])("rewords %s", (text, reworded) => expect(rewordForClient(text)).toBe(reworded));

it("names no flag in the hints of predictions and jobs, or in OpenAPI", async () => {
  const locked = await serve((_, response) => response.writeHead(403).end());
  const service = await startService([writeModel(join(makeFolder(), "model")), "--allow-host", locked.host]);
  onTestFinished(service.stop);
  for (const [body, advice] of [
    [geotiff({ names: ["a", "b", "c", "d"] }), /such as bands 1,2,3\.$/],
    [{ imagery: `http://${locked.host}/scene.tif` }, /^Renew a signed link\.$/],
  ]) {
    expect((await readAnswer(service.predict(body))).hint).toMatch(advice);
    expect((await service.awaitJob(await service.submit(body))).hint).toMatch(advice);
  }
  expect(await (await service.get("/openapi.json")).text()).not.toMatch(/ --[a-z]/);
});
