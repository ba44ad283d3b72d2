"""Python contenders. Usage: peers.py NAME INPUT OUTPUT ASSETS PERIODS PARAMETER. Prints the median milliseconds."""

import statistics
import sys
import time
from typing import Callable

import numpy as np

Run = Callable[[], np.ndarray]


def load(path: str, shape: tuple[int, int]) -> np.ndarray:
    return np.fromfile(path).reshape(shape)


def bottleneck_deviation(path: str, shape: tuple[int, int], target: float) -> Run:
    import bottleneck as bn

    returns = load(path, shape)

    def run() -> np.ndarray:
        work = returns - target
        np.minimum(work, 0, out=work)
        np.square(work, out=work)
        return np.sqrt(bn.nanmean(work, axis=1))

    return run


def numba_deviation(path: str, shape: tuple[int, int], target: float) -> Run:
    import numba

    returns = load(path, shape)

    # Reassociation lets LLVM vectorise the sums. Full fastmath would assume that there is no NaN.
    @numba.njit(fastmath={"reassoc", "nsz", "contract"})
    def deviation(data: np.ndarray, mar: float) -> np.ndarray:
        result = np.empty(data.shape[0])
        for asset in range(data.shape[0]):
            squares = 0.0
            count = 0
            for period in range(data.shape[1]):
                excess = data[asset, period] - mar
                shortfall = excess if excess < 0 else 0.0
                squares += shortfall * shortfall
                count += excess == excess
            result[asset] = np.sqrt(squares / count)
        return result

    return lambda: deviation(returns, target)


def blas_semicovariance(path: str, shape: tuple[int, int], _: float) -> Run:
    returns = load(path, shape)

    def run() -> np.ndarray:
        present = (~np.isnan(returns)).astype(np.float32)
        shortfalls = np.fmin(returns - np.nanmean(returns, axis=1, keepdims=True), 0)
        return (shortfalls @ shortfalls.T) / (present @ present.T)

    return run


def blas_product(path: str, shape: tuple[int, int], _: float) -> Run:
    shortfalls = load(path, shape)
    return lambda: shortfalls @ shortfalls.T


def bottleneck_rolling(path: str, shape: tuple[int, int], window: float) -> Run:
    import bottleneck as bn

    returns = load(path, shape)

    def run() -> np.ndarray:
        work = np.minimum(returns, 0)
        np.square(work, out=work)
        means = bn.move_mean(work, int(window), axis=1)
        return np.sqrt(means, out=means)

    return run


def numba_risk(name: str, path: str, shape: tuple[int, int]) -> Run:
    import risk

    returns = load(path, shape)
    return lambda: getattr(risk, name.removeprefix("numba_"))(returns)


def main() -> None:
    name, source, output, assets, periods, parameter = sys.argv[1:]
    shape = (int(assets), int(periods))
    run = globals()[name](source, shape, float(parameter)) if name in globals() else numba_risk(name, source, shape)
    np.ascontiguousarray(run()).tofile(output)
    times = []
    deadline = time.perf_counter() + 1
    while len(times) < 5 or time.perf_counter() < deadline:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    print(statistics.median(times) * 1000)


if __name__ == "__main__":
    main()
