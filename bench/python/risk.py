"""Numba loops for the risk table. Each takes asset-major returns with NaN for missing ones."""

import numba
import numpy as np

# Reassociation lets LLVM vectorise the sums. Full fastmath would assume that there is no NaN.
jit = numba.njit(fastmath={"reassoc", "nsz", "contract"}, error_model="numpy")


@jit
def count_and_mean(row: np.ndarray) -> tuple[int, float]:
    total = 0.0
    count = 0
    for t in range(row.size):
        present = row[t] == row[t]
        total += row[t] if present else 0.0
        count += present
    return count, total / count


@jit
def squares_around(row: np.ndarray, mean: float) -> float:
    squares = 0.0
    for t in range(row.size):
        d = row[t] - mean if row[t] == row[t] else 0.0
        squares += d * d
    return squares


@jit
def powers_around(row: np.ndarray, mean: float) -> tuple[float, float, float]:
    second = third = fourth = 0.0
    for t in range(row.size):
        d = row[t] - mean if row[t] == row[t] else 0.0
        second += d * d
        third += d * d * d
        fourth += (d * d) * (d * d)
    return second, third, fourth


@jit
def growth_and_drawdown(row: np.ndarray) -> tuple[float, float]:
    growth = over_peak = trough = 1.0
    for t in range(row.size):
        factor = 1.0 + row[t] if row[t] == row[t] else 1.0
        growth *= factor
        over_peak = min(1.0, over_peak * factor)
        trough = min(trough, over_peak)
    return growth, 1.0 - trough


@jit
def tail(row: np.ndarray, work: np.ndarray) -> tuple[float, float]:
    """The 5% quantile and the mean up to it, by a quickselect without branches. np.partition is several times slower."""
    count = 0
    for t in range(row.size):
        work[count] = row[t]
        count += row[t] == row[t]
    rank, rest = divmod(count - 1, 20)
    start, end = 0, count
    while end - start > 1:
        a, b, c = work[start], work[(start + end) // 2], work[end - 1]
        pivot = max(min(a, b), min(max(a, b), c))
        front = start
        for or_equal in (False, True):
            for i in range(start, end):
                value = work[i]
                work[i] = work[front]
                work[front] = value
                front += (value < pivot) | (or_equal & (value == pivot))
            if front > start:
                break
        if rank >= front:
            start = front
        elif or_equal:
            break
        else:
            end = front
    above = np.inf
    for i in range(rank + 1, count):
        above = min(above, work[i])
    return work[rank] + rest / 20 * (above - work[rank]), work[: rank + 1].mean()


@jit
def max_drawdown(data: np.ndarray) -> np.ndarray:
    return np.array([growth_and_drawdown(data[asset])[1] for asset in range(len(data))])


@jit
def spread(row: np.ndarray) -> tuple[float, float]:
    count, mean = count_and_mean(row)
    return mean, np.sqrt(squares_around(row, mean) / (count - 1))


@jit
def volatility(data: np.ndarray) -> np.ndarray:
    return np.array([spread(data[asset])[1] for asset in range(len(data))])


@jit
def sharpe_ratio(data: np.ndarray) -> np.ndarray:
    result = np.empty(len(data))
    for asset in range(len(data)):
        mean, deviation = spread(data[asset])
        result[asset] = mean / deviation
    return result


@jit
def excess_kurtosis(data: np.ndarray) -> np.ndarray:
    result = np.empty(len(data))
    for asset in range(len(data)):
        count, mean = count_and_mean(data[asset])
        second, _, fourth = powers_around(data[asset], mean)
        result[asset] = count * fourth / second**2 - 3
    return result


@jit
def beta(data: np.ndarray) -> np.ndarray:
    """Against the first asset."""
    result = np.empty(len(data))
    index = data[0]
    for asset in range(len(data)):
        row = data[asset]
        count, sum_x, sum_y = 0, 0.0, 0.0
        for t in range(row.size):
            both = (row[t] == row[t]) & (index[t] == index[t])
            count += both
            sum_x += index[t] if both else 0.0
            sum_y += row[t] if both else 0.0
        mean_x, mean_y = sum_x / count, sum_y / count
        squares = products = 0.0
        for t in range(row.size):
            both = (row[t] == row[t]) & (index[t] == index[t])
            x = index[t] - mean_x if both else 0.0
            squares += x * x
            products += x * (row[t] - mean_y if both else 0.0)
        result[asset] = products / squares
    return result


@jit
def value_at_risk(data: np.ndarray) -> np.ndarray:
    work = np.empty(data.shape[1])
    return np.array([-tail(data[asset], work)[0] for asset in range(len(data))])


@jit
def expected_shortfall(data: np.ndarray) -> np.ndarray:
    work = np.empty(data.shape[1])
    return np.array([-tail(data[asset], work)[1] for asset in range(len(data))])


@jit
def table(data: np.ndarray) -> np.ndarray:
    """The default summary and then Sharpe, Calmar, skewness, kurtosis and expected shortfall, at 252 periods a year."""
    result = np.empty((16, len(data)))
    work = np.empty(data.shape[1])
    year = 252.0
    for asset in range(len(data)):
        row = data[asset]
        n, mean = count_and_mean(row)
        below = above = under_mean = 0
        losses = gains = squares = semi = 0.0
        for t in range(row.size):
            loss = -row[t] if row[t] < 0 else 0.0
            short = mean - row[t] if row[t] < mean else 0.0
            below += row[t] < 0
            above += row[t] > 0
            under_mean += row[t] < mean
            losses += loss
            gains += row[t] if row[t] > 0 else 0.0
            squares += loss * loss
            semi += short * short
        second, third, fourth = powers_around(row, mean)
        growth, drawdown = growth_and_drawdown(row)
        fields = (
            float(n),
            mean,
            np.sqrt(year * squares / n),
            year * squares / n,
            losses / n,
            below / n,
            np.sqrt(year * semi / n),
            year * semi / under_mean,
            mean * np.sqrt(year * n / squares),
            gains / losses,
            gains / above / np.sqrt(squares / below),
            mean * np.sqrt(year * (n - 1) / second),
            (growth ** (year / n) - 1) / drawdown,
            np.sqrt(n) * third / second**1.5,
            n * fourth / second**2 - 3,
            -tail(row, work)[1],
        )
        for i in range(16):
            result[i, asset] = fields[i]
    return result
