"""The whole jobs in Polars: python whole_jobs.py JOB ENGINE INPUT OUTPUT [BENCHMARK].

Each file has an asset's rows in the order of their dates, so no job sorts.
"""
import resource
import sys

import polars as pl

WINDOW = 252
job, engine, source, output, *beside = sys.argv[1:]


def scan(path):
    if path.endswith(".parquet"):
        return pl.scan_parquet(path)
    if path.endswith(".csv"):
        return pl.scan_csv(path)
    files = pl.scan_csv(f"{path}/*.csv", include_file_paths="ticker")
    return files.select("ticker", "close")


def deviation(r):
    return r.clip(upper_bound=0).pow(2).mean().sqrt()


def six(r):
    value = (1 + r).cum_prod()
    return {
        "downsideDeviation": deviation(r),
        "mean": r.mean(),
        "volatility": r.std(),
        "skewness": r.skew(),
        "maxDrawdown": (1 - value / value.cum_max().clip(lower_bound=1)).max(),
        "valueAtRisk": -r.quantile(0.05, "linear"),
    }


def by_asset(table, measures):
    return table.group_by("ticker").agg(**measures)


def against_benchmark(table):
    b = pl.col("index")
    joined = table.join(pl.scan_csv(beside[0], try_parse_dates=True), on="date", maintain_order="left")
    return by_asset(joined, {**six(RETURN), "beta": pl.cov(RETURN, b) / b.var(), "trackingError": (RETURN - b).std()})


def trailing(table):
    last = table.select(pl.col("date").max()).collect().item()
    starts = {f"{years}y": last.replace(year=last.year - years) for years in (1, 3, 5)}
    spans = {name: table.filter(pl.col("date") > start) for name, start in starts.items()} | {"all": table}
    return pl.concat(by_asset(rows, six(RETURN)).with_columns(span=pl.lit(name)) for name, rows in spans.items())


def monthly(table):
    years = table.group_by_dynamic("date", every="1mo", period="1y", label="right", group_by="ticker").agg(**six(RETURN))
    return years.with_columns(pl.col("date") - pl.duration(days=1), span=pl.lit("1y"))


RETURN = pl.col("return")
ASSETS = pl.exclude("date")
JOBS = {
    "one": lambda table: by_asset(table, {"downsideDeviation": deviation(RETURN)}),
    "six": lambda table: by_asset(table, six(RETURN)),
    "prices": lambda table: by_asset(table, six(pl.col("close").pct_change())),
    "benchmark": against_benchmark,
    "trailing": trailing,
    "monthly": monthly,
    "downsideDeviation": lambda table: table.with_columns(
        ASSETS.clip(upper_bound=0).pow(2).rolling_mean(WINDOW).sqrt()
    ),
    "sharpeRatio": lambda table: table.with_columns(ASSETS.rolling_mean(WINDOW) / ASSETS.rolling_std(WINDOW)),
    "valueAtRisk": lambda table: table.with_columns(-ASSETS.rolling_quantile(0.05, "linear", WINDOW)),
}

result = JOBS[job](scan(source)).collect(engine=engine)
if output.endswith(".csv"):
    result.write_csv(output)
else:
    result.write_parquet(output, compression="uncompressed", statistics=False)

usage = resource.getrusage(resource.RUSAGE_SELF)
print(1000 * (usage.ru_utime + usage.ru_stime), usage.ru_maxrss * 1024 / 1e6, file=sys.stderr)
