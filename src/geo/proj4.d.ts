// The minified bundle imports in half the time of the package's main file, but has no types of its own.
declare module "proj4/dist/proj4.js" {
  type Convert = (point: [number, number], enforceAxis: boolean) => [number, number];
  export default function proj4(from: string, to: string): { forward: Convert; inverse: Convert };
}
