"""Records scipy's intervals and p-values: python scripts/record-statistics.py > lib/config/evals/statistics.scipy.json"""

import json

import scipy
from scipy.stats import binomtest

SIZES = [1, 2, 5, 6, 9, 20, 40, 333, 1023, 1100, 1319, 5000, 10000]


def counts(size):
    near_half = size // 2 - int(size**0.5)
    wanted = {0, 1, size // 10, size // 3, near_half, size // 2, size * 17 // 20, size - 1, size}
    return sorted(count for count in wanted if 0 <= count <= size)


def row(count, size):
    test = binomtest(count, size)
    low, high = test.proportion_ci(confidence_level=0.95, method="wilson")
    return [count, size, float(low), float(high), float(test.pvalue)]


rows = [row(count, size) for size in SIZES for count in counts(size)]
print(json.dumps({"scipy": scipy.__version__, "columns": ["count", "size", "low", "high", "pValue"], "rows": rows}))
