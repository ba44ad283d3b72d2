import { defineConfig } from "vitest/config";

/** These replace or reload modules. The others share theirs, because loading the library anew for each file is slow. */
const ISOLATED = [
  "test/kernel/loading.test.ts",
  "test/cli/files.test.ts",
  "test/analysis/threads.test.ts",
  "test/analysis/helpers.test.ts",
  "test/analysis/deferred.test.ts",
];

export default defineConfig({
  test: {
    setupFiles: ["test/setup.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    tags: [{ name: "slow", description: "Simulations and long seeded sweeps", timeout: 600_000 }],
    projects: [
      { extends: true, test: { name: "isolated", include: ISOLATED } },
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: ["test/package/**", "test/browser/**", "test/peers/**", ...ISOLATED],
          isolate: false,
          typecheck: { enabled: true, include: ["test/**/*.test-d.ts"], tsconfig: "test/tsconfig.json" },
        },
      },
    ],
  },
});
