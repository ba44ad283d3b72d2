"""Fails unless two results hold the same numbers: python agree.py OURS THEIRS."""
import sys

import numpy as np
import polars as pl


def read(path):
    table = pl.read_csv(path, infer_schema_length=None) if path.endswith(".csv") else pl.read_parquet(path)
    return table.rename({"ticker": "asset"}, strict=False)


ours, theirs = (read(path) for path in sys.argv[1:])
keys = [name for name in ("asset", "date", "span") if name in theirs.columns]
names = theirs.drop(keys).columns
if "span" in keys:
    # The peer shortens a span that an asset does not cover, and we give it no figures.
    ours = ours.drop_nulls(names[0])
    assert len(ours) > len(theirs) / 2
    theirs = theirs.join(ours, on=keys, how="semi")
ours, theirs = (table.sort(keys).select(names).cast(pl.Float64).to_numpy() for table in (ours, theirs))
# A mean or a skewness near 0 has few accurate digits in the peer's sums.
np.testing.assert_allclose(ours, theirs, rtol=1e-7, atol=1e-11)
