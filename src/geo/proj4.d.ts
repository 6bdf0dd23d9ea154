// The minified bundle imports in half the time of the package's main file, but has no types of its own.
declare module "proj4/dist/proj4.js" {
  type Convert = (point: [number, number], enforceAxis: boolean) => number[];

  /** A definition with its named ellipsoid, datum, unit and prime meridian looked up. */
  interface Resolved {
    a: number;
    b: number;
    to_meter?: number;
    from_greenwich?: number;
    datum_params?: (number | string)[];
  }

  const proj4: {
    (from: string, to: string): { forward: Convert; inverse: Convert };
    Proj: new (definition: string) => Resolved;
  };
  export default proj4;
}
