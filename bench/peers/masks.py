"""OpenCV's side of bench/suites/masks.ts."""
from typing import Callable

import cv2
import numpy as np

cv2.setNumThreads(1)


def distances(mask: np.ndarray) -> np.ndarray:
    return cv2.distanceTransform(mask, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)


def timed_distances(mask: np.ndarray) -> Callable[[], object]:
    """Reuses its output, which spares OpenCV the page faults that we pay for."""
    out = distances(mask)
    return lambda: cv2.distanceTransform(mask, cv2.DIST_L2, cv2.DIST_MASK_PRECISE, out)
