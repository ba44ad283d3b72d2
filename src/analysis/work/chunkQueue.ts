/** Hands out the chunks of some work. A thread gets neighbours where it can, since they share pages of their file. */
export class ChunkQueue {
  readonly #isTaken: boolean[];

  constructor(count: number) {
    this.#isTaken = new Array(count).fill(false);
  }

  /** The chunk after `previous` if that is free, or else the middle of the longest free run. Undefined if none is left. */
  take(previous: number | undefined): number | undefined {
    const goesOn = previous !== undefined && this.#isTaken[previous + 1] === false;
    const chunk = goesOn ? previous + 1 : this.#middleOfLongestRun();
    if (chunk !== undefined) this.#isTaken[chunk] = true;
    return chunk;
  }

  close(): void {
    this.#isTaken.fill(true);
  }

  #middleOfLongestRun(): number | undefined {
    let middle: number | undefined;
    let longest = 0;
    let length = 0;
    for (const [chunk, isTaken] of this.#isTaken.entries()) {
      length = isTaken ? 0 : length + 1;
      if (length <= longest) continue;
      longest = length;
      middle = chunk - ((length - 1) >> 1);
    }
    return middle;
  }
}
