/** Uses every entry through `require`, and resolves to what they gave. Jest and plain Node both run it. */
module.exports = async (files) => {
  const { downsidePotential, Panel } = require("downside-risk");
  const { readReturns } = require("downside-risk/io");
  const pool = require("downside-risk/parallel").createPool({ threads: 1 });
  const results = [];
  for (const file of files) {
    const panel = await readReturns(require("node:fs").readFileSync(file));
    results.push([panel instanceof Panel, downsidePotential(panel)[0], (await pool.downsidePotential(panel))[0]]);
  }
  const report = await (await require("downside-risk/analysis").analyze({ paths: files.slice(0, 1) })).summary({
    threads: 1,
  });
  if (report.rows()[0].downsidePotential !== 0.5 || (await report.encode("parquet"))[0] !== 80)
    throw new Error("The analysis is wrong.");
  await pool.close();
  return results;
};
