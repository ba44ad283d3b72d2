"""Fails unless two results hold the same numbers: python agree.py OURS THEIRS."""
import sys

import numpy as np
import polars as pl


def numbers(path, names=None):
    table = pl.read_csv(path, infer_schema_length=None) if path.endswith(".csv") else pl.read_parquet(path)
    keys = [name for name in ("asset", "ticker", "date", "span") if name in table.columns]
    values = table.sort(keys).drop(keys)
    return values.select(names or values.columns).cast(pl.Float64)


theirs = numbers(sys.argv[2])
# A mean or a skewness near 0 has few accurate digits in the peer's sums.
np.testing.assert_allclose(numbers(sys.argv[1], theirs.columns).to_numpy(), theirs.to_numpy(), rtol=1e-7, atol=1e-11)
