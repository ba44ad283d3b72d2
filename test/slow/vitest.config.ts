import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/slow/*.test.ts"], setupFiles: ["test/setup.ts"], maxWorkers: "100%", testTimeout: 600_000 },
});
