"""GDAL's and scikit-image's side of suites/maps.ts. Each is imported only if it is used."""
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

latest: dict[str, Callable[[], NDArray[Any]]] = {}


def sieve(classes: NDArray[np.uint8], min_area: int) -> Callable[[], object]:
    from osgeo import gdal

    height, width = classes.shape
    source, result = (
        gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_Byte) for _ in range(2)
    )
    source.GetRasterBand(1).WriteArray(classes)
    latest["result"] = result.ReadAsArray
    return lambda: gdal.SieveFilter(source.GetRasterBand(1), None, result.GetRasterBand(1), min_area, 4)


def expand(labels: NDArray[np.uint32], distance: float) -> Callable[[], object]:
    from skimage.segmentation import expand_labels

    def work() -> None:
        expanded = expand_labels(labels, distance)
        latest["result"] = lambda: expanded

    return work


def latest_result() -> NDArray[Any]:
    """What the last timed call gave."""
    return latest["result"]()
