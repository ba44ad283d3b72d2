import { expectTypeOf, test } from "vitest";
import { analyze } from "../src/analysis/node.js";
import {
  beta,
  calmarRatio,
  downsideDeviation,
  downsideSummary,
  kappaRatio,
  Panel,
  type Returns,
  returnsFromPrices,
  rolling,
  semiDeviation,
  standardErrors,
} from "../src/index.js";
import { createPool } from "../src/parallel/node.js";

interface Row {
  date: string;
  fund: number | null;
}

interface Columns {
  fund: number[];
}

test("the input's shape picks the result's shape", () => {
  expectTypeOf(downsideDeviation([1, null])).toEqualTypeOf<number>();
  expectTypeOf(downsideDeviation([])).toEqualTypeOf<number>();
  expectTypeOf(downsideDeviation([1, 2] as const)).toEqualTypeOf<number>();
  expectTypeOf(downsideDeviation(new Float32Array())).toEqualTypeOf<number>();
  expectTypeOf(downsideDeviation([[1]])).toEqualTypeOf<Float64Array>();
  expectTypeOf(downsideDeviation(Panel.from([1]))).toEqualTypeOf<Float64Array>();
  expectTypeOf(downsideDeviation({ Date: ["2020-01-01"], a: [1], b: new Float64Array() })).toEqualTypeOf<{
    a: number;
    b: number;
  }>();
  expectTypeOf(downsideDeviation({} as Record<string, number[]>)).toEqualTypeOf<Record<string, number>>();
  expectTypeOf(downsideDeviation({} as Columns)).toEqualTypeOf<{ fund: number }>();
  expectTypeOf(downsideDeviation([] as Row[])).toEqualTypeOf<{ fund: number }>();
  expectTypeOf(downsideDeviation({} as number[] | Panel)).toEqualTypeOf<number | Float64Array>();
  expectTypeOf(downsideDeviation({} as Returns)).toExtend<number | Float64Array | Record<string, number>>();
  expectTypeOf(downsideSummary({ a: [1] }).sortinoRatio).toEqualTypeOf<{ a: number }>();
  expectTypeOf(standardErrors([1])).toEqualTypeOf<{ estimate: number; IFiid: number; IFcor: number }>();
  expectTypeOf(standardErrors([[1]], { methods: ["BOOTcor"] })).toEqualTypeOf<{
    estimate: Float64Array;
    BOOTcor: Float64Array;
  }>();
  expectTypeOf(returnsFromPrices([1])).toEqualTypeOf<Float64Array>();
  expectTypeOf(returnsFromPrices({ a: [1] })).toEqualTypeOf<Panel>();
});

test("rolling and the pool keep the shapes", () => {
  expectTypeOf(rolling([1], { window: 2, mar: 0 })).toEqualTypeOf<Float64Array>();
  expectTypeOf(rolling([[1]], { window: 2, measure: "kappaRatio", order: 3 })).toEqualTypeOf<Panel>();
  expectTypeOf(createPool().semiDeviation({ a: [1] }, { signal: AbortSignal.abort() })).toEqualTypeOf<
    Promise<{ a: number }>
  >();
  // @ts-expect-error rolling fits nothing
  rolling([1], { window: 2, fit: "normal" });
  // @ts-expect-error the order is required
  createPool().kappaRatio([1]);
});

test("a summary has the fields that were asked for", () => {
  expectTypeOf(downsideSummary([1], { measures: ["beta", "mean"], benchmark: [1] })).toEqualTypeOf<
    Record<"beta" | "mean", number>
  >();
  expectTypeOf(downsideSummary([1], { measures: "all" }).ulcerIndex).toEqualTypeOf<number>();
  expectTypeOf(createPool().beta({ a: [1] }, [1], { riskFree: 0 })).toEqualTypeOf<Promise<{ a: number }>>();
  // @ts-expect-error it is not among the default fields
  downsideSummary([1]).volatility;
  // @ts-expect-error the benchmark is required
  beta([1]);
  // @ts-expect-error and so it is in a window
  rolling([1], { window: 2, measure: "beta" });
  // @ts-expect-error the periods per year are required
  calmarRatio([1]);
});

test("the rows of a summary have the keys that its options give", async () => {
  const analysis = await analyze({ a: [1] });
  const [trailing] = (await analysis.summary({ last: ["1y", "all"], measures: ["painIndex"] })).rows();
  expectTypeOf(trailing.span).toEqualTypeOf<"1y" | "all">();
  expectTypeOf(trailing.painIndex).toEqualTypeOf<number>();
  expectTypeOf((await analysis.summary({ every: "month" })).rows()[0].date).toEqualTypeOf<string>();
  expectTypeOf((await analysis.drawdowns({ top: 1, durations: true })).rows()[0].length).toEqualTypeOf<number>();
  // @ts-expect-error that is no span
  analysis.summary({ last: ["3 years"] });
});

test("bad calls do not compile", () => {
  // @ts-expect-error text is no return
  downsideDeviation(["1"]);
  // @ts-expect-error rows or assets?
  downsideDeviation([new Float64Array()]);
  // @ts-expect-error a number is no series
  downsideDeviation(1);
  // @ts-expect-error the target is the mean
  semiDeviation([1], { mar: 0 });
  // @ts-expect-error the order is required
  kappaRatio([1]);
});
