"""What a call from Python costs beyond the solver's own time, as the median of many calls."""

import statistics
import time

import numpy as np

import minsum

CALLS = {100: 1001, 1_000_000: 9}


def main() -> None:
    random = np.random.default_rng(1)
    for size, calls in CALLS.items():
        middles = random.uniform(0, 100, (8, 2))
        points = middles[random.integers(0, 8, size)] + random.normal(size=(size, 2))
        for solve in (minsum.radii, minsum.diameters):
            whole, solver = [], []
            for _ in range(calls):
                reports: list[minsum.Progress] = []
                start = time.perf_counter()
                solve(points, 8, progress=reports.append)
                whole.append(time.perf_counter() - start)
                solver.append(reports[-1].elapsed)
            extra = statistics.median(np.subtract(whole, solver))
            ratio = statistics.median(np.divide(whole, solver))
            print(
                f"{solve.__name__}, {size:,} points: solver {1e3 * statistics.median(solver):.2f} "
                f"ms, call {1e3 * extra:.2f} ms more, {ratio:.2f} times"
            )


if __name__ == "__main__":
    main()
