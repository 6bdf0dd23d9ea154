import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    env: { ORT_DISABLE_TELEMETRY: "1" },
    // Many tests start real processes, on machines that may be small and busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
