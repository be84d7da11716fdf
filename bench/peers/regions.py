"""scikit-image's watershed, for bench/suites/regions.ts."""
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray
from skimage.segmentation import watershed


def basin_count(image: NDArray[Any], markers: Optional[NDArray[Any]] = None) -> int:
    return int(np.max(watershed(image, markers)))


def flood(image: NDArray[Any], markers: Optional[NDArray[Any]] = None) -> Callable[[], object]:
    return lambda: watershed(image, markers)
