import { badOption } from "../options.js";
import { DAY } from "./dates.js";

/** Turns an instant into the time that a wall clock shows then, held as if it were UTC. */
export type WallClock = (time: number) => number;

/** Undefined for a zone that the runtime does not know. */
export function wallClockIn(timeZone: string): WallClock | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (time: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(format.format(time)) ?? [];
    return (sign === "+" ? 1000 : -1000) * ((+hours * 60 + +minutes) * 60 + +seconds);
  };
  // Intl is slow, and the offset changes on few days. So it is asked at each day's ends, and within only where they differ.
  const atMidnight = new Map<number, number>();
  const offsetOn = (day: number): number => {
    if (!atMidnight.has(day)) atMidnight.set(day, offsetAt(day * DAY));
    return atMidnight.get(day) as number;
  };
  return (time) => {
    const day = Math.floor(time / DAY);
    return time + (offsetOn(day) === offsetOn(day + 1) ? offsetOn(day) : offsetAt(time));
  };
}

export function readTimeZone(timeZone: unknown): WallClock | undefined {
  const clock = typeof timeZone === "string" ? wallClockIn(timeZone) : undefined;
  if (clock || timeZone === undefined) return clock;
  throw badOption("timeZone", timeZone, 'an IANA name, such as "America/New_York"');
}
