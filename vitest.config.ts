import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/package/**", "test/browser/**", "test/peers/**", "test/slow/**"],
    setupFiles: ["test/setup.ts"],
    maxWorkers: "100%",
    // Loading the library anew for each file took a fifth of the time.
    isolate: false,
    testTimeout: 120_000,
    typecheck: { enabled: true, include: ["test/**/*.test-d.ts"], tsconfig: "test/tsconfig.json" },
  },
});
