/** Turns the prices of a file into returns, and warns where one of them spans a hole in the data. */
import { formatTime } from "../../data/dates.js";
import { DownsideRiskError } from "../../errors.js";
import { PriceConverter } from "../../series/priceConverter.js";
import { quote } from "../../text.js";
import type { Settings } from "../options.js";
import { some } from "../problems.js";

export class PriceReader {
  readonly #settings: Settings;
  readonly #periods: number;
  readonly #times: Float64Array | undefined;
  readonly #longBridges = new Map<string, string>();

  constructor(periods: number, times: Float64Array | undefined, settings: Settings) {
    this.#settings = settings;
    this.#periods = periods;
    this.#times = times;
  }

  #describe(period: number): string {
    return this.#times ? `period ${period} (${formatTime(this.#times[period])})` : `period ${period}`;
  }

  /** Returns what converts one asset after another. Use it up before any other work with series. */
  open(): (name: string, prices: Float64Array) => Float64Array {
    const converter = new PriceConverter(this.#periods, this.#settings);
    converter.setTimes(this.#times);
    return (name, prices) => {
      converter.prices.set(prices);
      const returns = this.#convert(converter, name);
      const bridge = this.#settings.gaps === "bridge" ? converter.longBridge() : undefined;
      const ends = bridge?.map((period) => (this.#times ? formatTime(this.#times[period]) : this.#describe(period)));
      if (ends) this.#longBridges.set(name, `${quote(name)} from ${ends.join(" to ")}`);
      return returns;
    };
  }

  #convert(converter: PriceConverter, name: string): Float64Array {
    try {
      return converter.convert((period) => `asset ${quote(name)}, ${this.#describe(period)}`);
    } catch (error) {
      if (!(error instanceof DownsideRiskError) || !converter.prices.some((price) => price < 0)) throw error;
      const wayOut =
        "If the whole file holds returns, leave out --prices. If only some columns hold prices, pick those with --columns.";
      throw new DownsideRiskError(error.code, `${error.message} ${wayOut}`);
    }
  }

  report(): void {
    if (this.#longBridges.size === 0) return;
    this.#settings.warn(
      "DATES",
      `One return spans over ten times the usual time between prices, and counts as one period: ${some([...this.#longBridges.values()])}. Fill in the prices, or leave out that time.`,
    );
  }
}
