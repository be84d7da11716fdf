"""scikit-image's and SciPy's answers, for regions.test.ts."""
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.cluster.hierarchy import fcluster, linkage
from skimage.filters import sobel
from skimage.morphology import reconstruction
from skimage.segmentation import watershed

Array = NDArray[Any]


def basins(image: Array, markers: Any = None) -> Any:
    return watershed(image, markers).astype(np.uint32)


def lowest_passes(image: Array, markers: Array) -> Any:
    """The cost of a watershed is the reconstruction by erosion from its markers."""
    start = np.where(markers != 0, image, image.max())
    faces = ndimage.generate_binary_structure(image.ndim, 1)
    return reconstruction(start, image, "erosion", faces).astype(image.dtype)


def single_linkage(features: Array, regions: int) -> Any:
    return fcluster(linkage(features.reshape(-1, features.shape[-1]), "single"), regions, "maxclust")


def coins(image: Array) -> Any:
    """The coins' mask, by flooding the gradient from the darkest and the brightest pixels."""
    markers = np.select([image < 30, image > 150], [1, 2])
    filled = ndimage.binary_fill_holes(watershed(sobel(image), markers) == 2)
    return ndimage.binary_opening(filled, iterations=3)


def air(head: Array) -> Any:
    """All that lies outside the scalp, in slices that cut across the head."""
    scalps = [ndimage.binary_closing(part > 30, iterations=2) for part in head]
    return ~np.stack([ndimage.binary_fill_holes(scalp) for scalp in scalps])
