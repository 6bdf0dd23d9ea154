import type { Dialect } from "./dialect.js";
import { dlm } from "./dlm.js";
import { draft } from "./draft.js";
import { mlModel } from "./ml-model.js";
import { mlm } from "./mlm.js";
import { torch } from "./torch.js";

/** Told apart by their fields, since the schema links of real items are often wrong. The first that fits is used. */
export const DIALECTS: Dialect[] = [draft, mlm, dlm, torch, mlModel];
