import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { it } from "vitest";
import { readModel } from "../../src/model/load.js";
import { nodePlatform } from "../../src/node/platform.js";
import { planChannels } from "../../src/plan/scaling.js";
import { modelRequest } from "../../src/run/runner.js";
import { folderWith } from "../assets/support.js";
import { init, validator } from "./support.js";

const K = "/work/shared/kit";
const log = (...a) => appendFileSync("/tmp/publish/diff.log", a.join(" ").slice(0, 420) + "\n");
const view = async (p, o) => {
  const w = [];
  const m = await readModel(...modelRequest(nodePlatform, p, o, { warn: (x) => w.push(x) }));
  const { subtract, divideBy, mean, std, ...defaults } = m.defaults;
  const r = (x) =>
    JSON.stringify(x, (k, v) =>
      typeof v === "number"
        ? +v.toPrecision(7) || 0
        : v && typeof v === "object" && !Array.isArray(v)
          ? Object.fromEntries(Object.entries(v).sort())
          : v,
    );
  return Object.fromEntries(
    Object.entries({
      task: m.task,
      dates: m.dates,
      feeds: m.feeds,
      tile: m.tile,
      classes: m.classes,
      res: m.resolution,
      defaults,
      ch: planChannels(m, m.defaults),
      bands: m.recipe.bands,
      derive: m.recipe.derive,
      mix: m.recipe.mix,
      resize: m.recipe.resize,
      conv: m.conversion,
      acc: m.accelerator,
      batch: m.batch,
      out: m.outputs.map((o) => [o.name, o.bandNames]),
      sha: m.weights.sha256,
    }).map(([k, v]) => [k, r(v)]),
  );
};
it("diff", async () => {
  writeFileSync("/tmp/publish/diff.log", "");
  const faults = validator(K);
  const folder = folderWith();
  let n = 0;
  for (const c of readdirSync(K + "/cases")) {
    if (c.startsWith("image-") || c.includes("real-check")) continue;
    const d = `${K}/cases/${c}`;
    const { args } = JSON.parse(readFileSync(d + "/case.json"));
    const abs = (a) => (a.startsWith("/") ? a : d + "/" + a);
    const a = args.map(String).map((x) => x.replace(/\{kit\}|\$KIT/, K));
    const p = abs(a.find((x) => /\.(json|ya?ml|onnx)$/.test(x)) ?? "none");
    if (!existsSync(p)) {
      log(c, "SKIP", a);
      continue;
    }
    const o = { offline: true };
    if (a.includes("--model")) o.model = abs(a[a.indexOf("--model") + 1]);
    const old = await view(p, o).catch((e) => ({ error: e.message }));
    let made;
    try {
      made = await init(folder, p, { options: o });
    } catch (e) {
      if (!old.error || !e.code || e.code == "internal") log(c, "INIT FAILS", e.code, e.message);
      continue;
    }
    n++;
    const f = faults(made.item);
    if (f.length) log(c, "SCHEMA", f);
    const now = await view(made.path, { offline: true }).catch((e) => ({ error: e.message }));
    if (old.error || now.error) {
      if (!(old.error && now.error)) log(c, "ERR", old.error, "=>", now.error);
      continue;
    }
    for (const k in old) if (old[k] !== now[k]) log(c, k, old[k], "=>", now[k]);
  }
  log("converted", n);
}, 280000);
