/** Turns columns of results into the bytes of a file. */
export { allocate } from "../read/heap";
export { closeNulls, markPresent, toIntegers } from "./columns";
export { nextByte, spellRows } from "./rows";
export { setPowersOfTen } from "./shortest";
