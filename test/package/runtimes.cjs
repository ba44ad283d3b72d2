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
  await pool.close();
  return results;
};
