import { realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt } from "../../base/attempt.js";
import { nameSceneFiles } from "../../output/file-names.js";
import type { ResultSchema } from "../../output/results.js";

/** The path that stands for standard output. */
export const STDOUT = "-";
/** The placeholder for a scene's name in an output path. */
export const NAME_FIELD = "{name}";

/** What is at a path, if anything can be found there. */
export const tryStat = (path: string): Stats | undefined => attempt(() => statSync(path, { throwIfNoEntry: false }));

export function isStdout(path: string): boolean {
  return [STDOUT, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].includes(path);
}

/** A pipe, a device or an open descriptor: it is written straight to, and must never be renamed over. */
export function isStream(path: string): boolean {
  if (isStdout(path) || /^\/(dev\/stderr|(dev|proc\/self)\/fd\/\d+)$/.test(path)) return true;
  const found = tryStat(path);
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

/** `FILE.gpkg#layer` names a layer of a GeoPackage. In any other output's path, `#` is a character like the rest. */
export function splitOutputLayer(output: string): { path: string; layer?: string } {
  const [, path = output, layer] = /^(.*?\.gpkg)#([^/\\]*)$/is.exec(output) ?? [];
  return { path, layer };
}

/** The absolute path with its links followed, so that the file behind a link is replaced and the link stays. */
export function realPath(path: string): string {
  if (tryStat(path)) return realpathSync(path);
  return tryStat(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

/** The files that a path stands for: itself, or with `{name}` one for each scene. */
export function expandName(path: string, scenes: ResultSchema["scenes"]): string[] {
  return path.includes(NAME_FIELD) ? nameSceneFiles(scenes).map((name) => path.replaceAll(NAME_FIELD, name)) : [path];
}
