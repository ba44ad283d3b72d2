import { afterEach, expect, test, vi } from "vitest";

afterEach(() => {
  vi.restoreAllMocks();
  vi.resetModules();
});

test("nothing is compiled before first use, and without SIMD the error says so", async () => {
  const validate = vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
  const { downsidePotential } = await import("../../src/index.js");
  expect(validate).not.toHaveBeenCalled();
  expect(() => downsidePotential([1])).toThrow(
    expect.objectContaining({ code: "NO_SIMD", message: expect.stringContaining("SIMD") }),
  );
  validate.mockRestore();
  expect(downsidePotential([-1, 1])).toBe(0.5);
});

test("Panel.allocate still works when the runtime grants no further memory", async () => {
  const { downsidePotential, Panel } = await import("../../src/index.js");
  downsidePotential([1]);
  vi.spyOn(WebAssembly, "Memory").mockImplementation(
    class {
      constructor() {
        throw new RangeError("out of address space");
      }
    },
  );
  const panel = Panel.allocate({ assets: 1, periods: 2 });
  panel.data.set([-1, 1]);
  expect([...downsidePotential(panel)]).toEqual([0.5]);
});
