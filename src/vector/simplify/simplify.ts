import type { Path } from "../../geometry/plane.js";
import type { PixelFrame, Shape } from "../shape.js";
import { douglasPeucker, toKeptPath } from "./douglas-peucker.js";
import { buildTopology } from "./topology.js";

/**
 * Topology-preserving simplification, within `tolerance` metres. Shapes and `neighbours` must not overlap. A shared
 * edge comes out the same for both, even from different calls, and no ring comes to cross another or to collapse.
 */
export function simplify(shapes: Shape[], neighbours: Shape[], tolerance: number, frame: PixelFrame): Shape[] {
  const own = allRings(shapes);
  const topology = buildTopology(own.concat(allRings(neighbours)), frame);
  const { points, rings, ringStarts, arcCounts } = topology;
  const dropped = douglasPeucker(topology, arcCounts[own.length - 1], tolerance, frame.metres);
  let ring = 0;
  const nextRing = () => toKeptPath(rings.slice(ringStarts[ring], ringStarts[++ring]), points, dropped);
  return shapes.map((shape) => ({ ...shape, parts: shape.parts.map((part) => part.map(nextRing)) }));
}

const allRings = (shapes: Shape[]): Path[] => shapes.flatMap(({ parts }) => parts.flat());
