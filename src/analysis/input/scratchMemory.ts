/** Memory that is reused from piece to piece, since fresh memory costs more than the arithmetic in it. */
export class ScratchMemory {
  readonly #size: number;
  #values: Float64Array | undefined;
  #used = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** Takes `count` uninitialised values, or undefined if there is no room left. */
  take(count: number): Float64Array | undefined {
    if (this.#used + count > this.#size) return undefined;
    this.#values ??= new Float64Array(this.#size);
    this.#used += count;
    return this.#values.subarray(this.#used - count, this.#used);
  }

  clear(): void {
    this.#used = 0;
  }
}
