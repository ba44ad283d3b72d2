/** Memory that one piece after another works in. Fresh memory costs more than turning prices into returns does. */
export class ScratchMemory {
  readonly #size: number;
  #values: Float64Array | undefined;
  #used = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** They may hold anything. Undefined once it is full. */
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
