"""scikit-image's side of suites/measure.ts."""
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from skimage.measure import regionprops_table

NAMES = {
    "perimeter": "perimeter",
    "eccentricity": "eccentricity",
    "majorAxis": "axis_major_length",
    "solidity": "solidity",
    "euler": "euler_number",
}

latest: dict[str, NDArray[Any]] = {}


def measure_shapes(labels: NDArray[np.uint32]) -> Callable[[], None]:
    signed = labels.astype(np.int32)
    return lambda: latest.update(regionprops_table(signed, properties=tuple(NAMES.values())))


def latest_columns() -> dict[str, NDArray[np.float64]]:
    """What the last timed call found: it takes too long to run again for the check."""
    return {ours: latest[theirs].astype(np.float64) for ours, theirs in NAMES.items()}
