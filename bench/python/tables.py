"""Writes the benchmark's files with Polars: python tables.py FOLDER [NAME ...].

A third of the assets start late, each on its own day, a fifth end early, and a tenth have five halts.
"""
import sys
from pathlib import Path

import numpy as np
import polars as pl

PERIODS = 2520
DATES = pl.Series("date", np.busday_offset("2015-01-01", np.arange(PERIODS), roll="forward"))
random = np.random.default_rng(1)


def returns(assets):
    values = 0.0003 + 0.012 * random.standard_t(5, (assets, PERIODS))
    for asset, own in enumerate(values):
        if asset % 3 == 1:
            own[: random.integers(1, PERIODS // 2)] = np.nan
        if asset % 5 == 2:
            own[PERIODS - random.integers(1, PERIODS // 3) :] = np.nan
        if asset % 10 == 3:
            own[random.integers(PERIODS // 2, PERIODS - 1, 5)] = np.nan
    return values


def wide(values):
    columns = [pl.Series(f"A{asset:05}", own, nan_to_null=True) for asset, own in enumerate(values)]
    return pl.DataFrame([DATES, *columns])


def long(values, name="return"):
    return wide(values).unpivot(index="date", variable_name="ticker", value_name=name).drop_nulls()


def prices(values):
    return np.where(np.isnan(values), np.nan, np.round(100 * np.cumprod(1 + np.nan_to_num(values), axis=1), 6))


def bars(values):
    close = pl.col("close")
    return long(prices(values), "close").select(
        "date",
        "ticker",
        open=(close * 0.998).round(6),
        high=(close * 1.01).round(6),
        low=(close * 0.99).round(6),
        close=close,
        volume=(1e8 / close).cast(pl.Int64),
    )


def write_folder(path):
    path.mkdir()
    for (ticker,), own in bars(TABLE).partition_by("ticker", as_dict=True, include_key=False).items():
        own.write_csv(path / f"{ticker}.csv")


TABLE = returns(4000)
INDEX = 0.0003 + 0.01 * random.standard_normal(PERIODS)
WRITERS = {
    "long.parquet": lambda path: long(TABLE).write_parquet(path),
    "by-date.parquet": lambda path: long(TABLE).sort("date", "ticker").write_parquet(path),
    "bars.parquet": lambda path: bars(TABLE).write_parquet(path),
    "long.csv": lambda path: long(TABLE).write_csv(path),
    "long.arrow": lambda path: long(TABLE).write_ipc(path),
    "wide.parquet": lambda path: wide(TABLE).write_parquet(path),
    "wide.csv": lambda path: wide(TABLE).write_csv(path),
    "wide.arrow": lambda path: wide(TABLE).write_ipc(path),
    "bars": write_folder,
    "index.csv": lambda path: pl.DataFrame({"date": DATES, "index": INDEX}).write_csv(path),
    "levels.csv": lambda path: pl.DataFrame({"date": DATES, "close": prices(INDEX[None])[0]}).write_csv(path),
    "yields.csv": lambda path: pl.DataFrame({"date": DATES, "bill": np.linspace(1.5, 5, PERIODS)}).write_csv(path),
    "market.parquet": lambda path: long(returns(40000)).write_parquet(path),
}

for name in sys.argv[2:] or WRITERS:
    path = Path(sys.argv[1]) / name
    if not path.exists():
        WRITERS[name](path)
