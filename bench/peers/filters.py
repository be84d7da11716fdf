"""OpenCV's side of bench/suites/filters.ts."""
from typing import Any, Callable

import cv2
import numpy as np

cv2.setNumThreads(1)

Work = Callable[[], np.ndarray]


def grey(image: np.ndarray) -> Work:
    conversion = cv2.COLOR_RGB2GRAY if image.shape[2] == 3 else cv2.COLOR_RGBA2GRAY
    return lambda: cv2.cvtColor(image, conversion)


def otsu(image: np.ndarray) -> Work:
    return lambda: cv2.threshold(image, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]


def blur(image: np.ndarray, sigma: float) -> Work:
    """On floats, OpenCV too cuts the Gaussian off at four sigmas."""
    return lambda: cv2.GaussianBlur(image, (0, 0), sigma, borderType=cv2.BORDER_REFLECT)


def top_hat(image: np.ndarray, radius: int) -> Work:
    square = np.ones((2 * radius + 1,) * 2, np.uint8)
    return lambda: cv2.morphologyEx(image, cv2.MORPH_TOPHAT, square)


def morph(mask: np.ndarray, name: str, radius: int) -> Work:
    operations = {"dilate": cv2.MORPH_DILATE, "erode": cv2.MORPH_ERODE,
                  "opening": cv2.MORPH_OPEN, "closing": cv2.MORPH_CLOSE}
    ellipse = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * radius + 1,) * 2)
    return lambda: cv2.morphologyEx(mask, operations[name], ellipse)


def answer(name: str, *args: Any) -> np.ndarray:
    return globals()[name](*args)()
