#!/usr/bin/python3
"""Makes the benchmark's corpus from Debian's sample data. docs/benchmark.md describes the format.

Needs: apt install python3-skimage python3-nibabel mricron-data
"""
import argparse
import gzip
import hashlib
import json
import math
import sys
from pathlib import Path
from typing import Any, Callable

try:
    import nibabel
    import numpy as np
    import scipy.ndimage
    import skimage.color
    import skimage.filters
    import skimage.io
    import skimage.measure
except ImportError as error:
    sys.exit(f"{error}\nRun this with Debian's /usr/bin/python3.\n{__doc__.splitlines()[-1]}")

PHOTOGRAPHS = Path(skimage.__file__).with_name("data")
SCANS = Path("/usr/share/mricron/templates")
SQUARE = (2048, 2048)
# For each number of dimensions, the connectivities in order of how many axes a step may move along.
CONNECTIVITIES = {2: (4, 8), 3: (6, 18, 26)}

Recipe = Callable[[], np.ndarray]


def photograph(file: str) -> np.ndarray:
    """In 8-bit grey."""
    pixels = skimage.io.imread(PHOTOGRAPHS / file)
    if pixels.ndim == 2:
        return pixels
    return skimage.img_as_ubyte(skimage.color.rgb2gray(pixels[:, :, :3]))


def scan(name: str) -> np.ndarray:
    """Indexed by z, y and x."""
    return np.asanyarray(nibabel.load(SCANS / f"{name}.nii.gz").dataobj).transpose()


def above_otsu(pixels: np.ndarray) -> np.ndarray:
    return pixels > skimage.filters.threshold_otsu(pixels)


def ink() -> np.ndarray:
    page = photograph("page.png")
    return page < skimage.filters.threshold_sauvola(page, window_size=25)


def vessels() -> np.ndarray:
    green = skimage.io.imread(PHOTOGRAPHS / "retina.jpg")[:, :, 1]
    ridges = skimage.filters.sato(green, sigmas=[2], mode="reflect")
    return ridges > np.quantile(ridges, 0.9)


def noise(shape: tuple[int, ...], percent: int, grain: int, seed: int) -> np.ndarray:
    draws = np.random.default_rng(seed).random([math.ceil(side / grain) for side in shape])
    return (draws < percent / 100)[np.ix_(*(np.arange(side) // grain for side in shape))]


def square_noise(percent: int, grain: int) -> Recipe:
    return lambda: noise(SQUARE, percent, grain, seed=percent + grain)


def checkerboard() -> np.ndarray:
    return np.tile(np.eye(2, dtype=bool), [side // 2 for side in SQUARE])


def filling_square(recipe: Recipe) -> Recipe:
    """Repeats a picture by reflection, which keeps the size of its details and makes no false edges."""

    def fold(side: int, length: int) -> np.ndarray:
        there_and_back = np.concatenate([np.arange(length), np.arange(length)[::-1]])
        return np.resize(there_and_back, side)

    def make() -> np.ndarray:
        pixels = recipe()
        return pixels[np.ix_(*map(fold, SQUARE, pixels.shape))]

    return make


GROUPS: dict[str, dict[str, Recipe]] = {
    "real": {
        "stars": filling_square(lambda: photograph("hubble_deep_field.jpg") > 40),
        "document": filling_square(ink),
        "tissue": filling_square(lambda: ~above_otsu(photograph("ihc.png"))),
        "gravel": filling_square(lambda: above_otsu(photograph("gravel.png"))),
        "grass": filling_square(lambda: above_otsu(photograph("grass.png"))),
        "coins": filling_square(lambda: above_otsu(photograph("coins.png"))),
        "vessels": filling_square(vessels),
    },
    "noise": {
        f"noise-d{percent}-g{grain}": square_noise(percent, grain)
        for percent, grain in ((10, 1), (50, 1), (90, 1), (50, 4), (50, 16))
    },
    "worst": {"checkerboard": checkerboard},
    "multi": {"posterized": filling_square(lambda: photograph("astronaut.png") >> 5)},
    "real3d": {"head": lambda: above_otsu(scan("ch2")), "white-matter": lambda: scan("ch2better") > 100},
    "noise3d": {"noise3d-d30-g1": lambda: noise((192, 192, 192), percent=30, grain=1, seed=3)},
    "multi3d": {"atlas": lambda: scan("aal")},
    "grey": {
        "hubble-grey": lambda: photograph("hubble_deep_field.jpg"),
        "coins-grey": lambda: photograph("coins.png"),
        "tissue-grey": lambda: photograph("ihc.png"),
    },
    "grey3d": {"head-grey": lambda: scan("ch2")},
}


def digest(numbers: np.ndarray) -> str:
    return hashlib.sha256(numbers.astype("<u4").tobytes()).hexdigest()


def answer(pixels: np.ndarray, axes: int, join_equal: bool) -> dict[str, Any]:
    if join_equal:
        labels = skimage.measure.label(pixels, connectivity=axes)
    else:
        labels, _ = scipy.ndimage.label(pixels, scipy.ndimage.generate_binary_structure(pixels.ndim, axes))
    areas = np.bincount(labels.reshape(-1))[1:]
    return {"count": len(areas), "labelsSha256": digest(labels), "areasSha256": digest(areas)}


def describe(name: str, group: str, pixels: np.ndarray) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": name, "group": group}
    entry.update(zip(("width", "height", "depth"), reversed(pixels.shape)))
    if group not in ("grey", "grey3d"):
        entry["answers"] = {
            connectivity: answer(pixels, axes, join_equal=group in ("multi", "multi3d"))
            for axes, connectivity in enumerate(CONNECTIVITIES[pixels.ndim], start=1)
        }
    return entry


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", metavar="OUTPUT_DIR", type=Path)
    folder = parser.parse_args().folder
    if not SCANS.is_dir():
        sys.exit(f"{SCANS} is missing. To get it: apt install mricron-data")
    folder.mkdir(parents=True, exist_ok=True)
    entries = []
    for group, recipes in GROUPS.items():
        for name, recipe in recipes.items():
            print(name, flush=True)
            made = recipe()
            pixels = made.astype(np.uint8, order="C") * np.uint8(255 if made.dtype == bool else 1)
            (folder / f"{name}.u8.gz").write_bytes(gzip.compress(pixels.tobytes(), compresslevel=6, mtime=0))
            entries.append(describe(name, group, pixels))
    (folder / "manifest.json").write_text(json.dumps(entries, indent=1) + "\n")


if __name__ == "__main__":
    main()
