// Tests import src/, but the workers and commands that they start run from dist/. So every run of vitest builds first.
import { execFileSync } from "node:child_process";

export default function setup(project) {
  // The quick tier needs neither the browser build nor the type declarations.
  const args = ["scripts/build.mjs", ...(project.vite.config.mode === "quick" ? ["--quick"] : [])];
  function build() {
    execFileSync(process.execPath, args, { cwd: project.config.root, stdio: "inherit" });
  }
  build();
  project.onTestsRerun(build);
}
