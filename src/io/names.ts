/** Names that look the same to a reader. They differ in their kind of space, or in how an accent is written. */

export const plainName = (name: string): string => name.normalize("NFC").replace(/\s+/g, " ");

/** Each name as the assets spell it. A name stays as it is unless exactly one asset, which is not named too, looks like it. */
export function spelledAs(assets: Iterable<string>, names: readonly string[]): string[] {
  const known = new Set(assets);
  if (names.every((name) => known.has(name))) return [...names];
  const named = new Set(names);
  const lookalikes = new Map<string, string[]>();
  for (const asset of known) lookalikes.set(plainName(asset), [...(lookalikes.get(plainName(asset)) ?? []), asset]);
  return names.map((name) => {
    const [only, second] = lookalikes.get(plainName(name)) ?? [];
    if (only === undefined || second !== undefined || named.has(only)) return name;
    named.add(only);
    return only;
  });
}

/** The same for the keys of a map. */
export function keyedAs<Value>(assets: Iterable<string>, byName: Map<string, Value>): Map<string, Value> {
  const names = spelledAs(assets, [...byName.keys()]);
  return new Map(Array.from(byName.values(), (value, i) => [names[i], value]));
}
