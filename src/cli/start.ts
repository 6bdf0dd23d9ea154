#!/usr/bin/env node
// The executable's entry point.
import { supervise } from "./supervise.js";

/** These keep their main thread free by themselves. */
const UNSUPERVISED = ["serve", "worker", "bench", "help", "--help", "-h", "--version", "-V"];

const args = process.argv.slice(2);
if (UNSUPERVISED.includes(args[0])) void import("./warm-start.js").then(({ warmStart }) => warmStart(args));
else supervise(new URL("command.js", import.meta.url), args);
