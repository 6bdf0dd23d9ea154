import { expect, it } from "vitest";
import { geotiff } from "../support/images.js";
import { catchOpenError, open } from "./support.js";

const HOMOLOSINE =
  'PROJCS["igh",GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.257]]],PROJECTION["Interrupted_Goode_Homolosine"]]';
const withPrj = (text) => ({ "a.tif": geotiff({ epsg: 0 }), "a.prj": text });
const args = ["a.tif"];

it("advises warping for a file whose CRS is not read, and warns when it is given another instead", async () => {
  expect(await catchOpenError(withPrj(HOMOLOSINE), { args })).toMatch(/^(?!.*--src-crs).*a\.prj.*Homolosine.*gdalwarp/);
  const { warnings } = await open(withPrj(HOMOLOSINE), { args, srcCrs: "EPSG:32633" });
  expect(warnings).toEqual([expect.stringMatching(/Homolosine.*misplaced.*gdalwarp/)]);
});

it("advises naming the CRS of a file that states only a local one", async () => {
  const files = withPrj('LOCAL_CS["site",UNIT["metre",1]]');
  expect(await catchOpenError(files, { args })).toMatch(/a\.prj.*--src-crs/);
  expect((await open(files, { args, srcCrs: "EPSG:32633" })).warnings).toEqual([]);
});
