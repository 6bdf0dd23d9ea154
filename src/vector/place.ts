import { ringArea } from "../geo/ellipsoid.js";
import type { Grid, Size } from "../geo/grid.js";
import { pixelProjection } from "../geo/ground.js";
import type { Projection } from "../geo/project.js";
import type { Class } from "../model/model.js";
import type { Area } from "./area.js";
import type { Exclusion } from "./exclude.js";
import type { Feature } from "./feature.js";
import type { Path, Shape } from "./shape.js";

export interface Placing {
  grid: Grid;
  projection: Projection;
  source: string;
  classes: Class[];
  minArea?: number;
  asPoints: boolean;
  area?: Area;
  exclusion?: Exclusion;
  cutAbove?: Size;
}

export function createPlacer({ grid, projection, source, classes }: Placing): (shapes: Shape[]) => Feature[] {
  const pixels = pixelProjection(grid, projection);
  const project = (path: Path, index: number) => {
    const points = Array.from({ length: path.length / 2 }, (_, i) => pixels.toLonLat(path[2 * i], path[2 * i + 1]));
    const ring = Float64Array.from(points.flat());
    return ringArea(ring) > 0 === (index === 0) ? ring : Float64Array.from(points.reverse().flat());
  };
  return (shapes) =>
    shapes.map(({ kind, parts: pixelParts, classValue, score }) => {
      const parts = pixelParts.map((paths) => paths.map(project));
      const area_m2 = parts.flat().reduce((sum, ring) => sum + ringArea(ring), 0);
      const name = classes.find(({ value }) => value === classValue)?.name;
      return { kind, parts, decimals: 9, properties: { class: name, class_value: classValue, score, area_m2, source } };
    });
}
