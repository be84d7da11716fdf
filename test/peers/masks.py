"""SciPy's and scikit-image's answers for masks.test.ts."""
import numpy as np
from scipy import ndimage
from skimage import feature, filters, morphology, segmentation


def otsu(image: np.ndarray) -> int:
    return int(filters.threshold_otsu(image))


def sauvola(image: np.ndarray, window: int, k: float) -> np.ndarray:
    return image > filters.threshold_sauvola(image, window, k)


def hysteresis(image: np.ndarray, lower: int, higher: int) -> np.ndarray:
    """scikit-image's own joins only faces, so this grows the strong pixels through the weak with SciPy."""
    return ndimage.binary_propagation(image >= higher, np.ones((3,) * image.ndim), image >= lower)


def fill_holes(mask: np.ndarray) -> np.ndarray:
    return ndimage.binary_fill_holes(mask)


def distances(mask: np.ndarray, spacing: list[float]) -> np.ndarray:
    return ndimage.distance_transform_edt(mask, spacing[::-1]).astype(np.float32)


def borders(image: np.ndarray) -> np.ndarray:
    return segmentation.find_boundaries(image, image.ndim, "thick")


def gradient(image: np.ndarray, sigma: float) -> np.ndarray:
    blurred = ndimage.gaussian_filter(image.astype(float), sigma, mode="nearest")
    magnitude = ndimage.generic_gradient_magnitude(blurred, ndimage.sobel, mode="nearest")
    return (magnitude / (2 * 4 ** (image.ndim - 1))).astype(np.float32)


def canny(image: np.ndarray, sigma: float, thresholds: list[float]) -> np.ndarray:
    """scikit-image leaves Sobel's factor of 8 in its magnitudes."""
    return feature.canny(image.astype(float), sigma, 8 * thresholds[0], 8 * thresholds[1], mode="nearest")


def blur(image: np.ndarray, sigmas: list[float]) -> np.ndarray:
    return ndimage.gaussian_filter(image.astype(float), sigmas[::-1])


def top_hat(image: np.ndarray, radius: int, direction: str) -> np.ndarray:
    hat = ndimage.white_tophat if direction == "bright" else ndimage.black_tophat
    return hat(image, 2 * radius + 1)


def morph(mask: np.ndarray, name: str, radius: int) -> np.ndarray:
    footprint = (morphology.disk if mask.ndim == 2 else morphology.ball)(radius)
    return getattr(morphology, f"binary_{name}")(mask, footprint)


def masked_otsu(image: np.ndarray, mask: np.ndarray) -> int:
    return otsu(image[mask != 0])
