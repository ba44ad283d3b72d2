/** Runs one reference case. It uses no Node built-ins, so the browser tests share it. */

export function parseTable(text) {
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const columns = header
    .slice(1)
    .map((name, i) => [
      name.replaceAll('"', "").trim(),
      rows.map((row) => (row[i + 1].trim() === "" ? Number.NaN : Number(row[i + 1]))),
    ]);
  return Object.fromEntries(columns);
}

export function runCase(library, table, { prices, columns, call, options }) {
  let all = table;
  if (prices) {
    const panel = library.returnsFromPrices(table);
    all = Object.fromEntries(panel.names.map((name) => [name, panel.column(name)]));
  }
  const returns = columns ? Object.fromEntries(columns.map((name) => [name, all[name]])) : all;
  const { weights, benchmark, ...rest } = Object.fromEntries(
    Object.entries(options).map(([key, value]) => [key, value?.column ? all[value.column] : value]),
  );
  const second = weights ?? benchmark;
  return second ? library[call](returns, second, rest) : library[call](returns, rest);
}
