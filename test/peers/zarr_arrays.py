"""Writes arrays with zarr-python, and reads what islets wrote."""
import numcodecs
import numpy as np
import zarr
from scipy import ndimage

FORMS = {
    "blosc": {},
    "blosc zstd, bit shuffle": {"compressor": numcodecs.Blosc("zstd", shuffle=2)},
    "zstd": {"compressor": numcodecs.Zstd()},
    "gzip": {"compressor": numcodecs.GZip()},
    "zlib": {"compressor": numcodecs.Zlib()},
    "lz4": {"compressor": numcodecs.LZ4()},
    "raw": {"compressor": None},
    "nested": {"dimension_separator": "/"},
    "Fortran order": {"order": "F"},
    "delta": {"filters": [numcodecs.Delta("<u2")]},
    "no fill value": {"fill_value": None},
    "filled with 2": {"fill_value": 2, "write_empty_chunks": False},
    **{dtype: {"dtype": dtype} for dtype in ["|b1", "|i1", ">u2", ">i4", "<u8", ">i8", "<f2", ">f4", "<f8"]},
}


def write_forms(folder):
    """For each form, where it is and the values that it holds."""
    values = np.random.default_rng(4).choice(4, (9, 14, 11), p=[0.85, 0.05, 0.05, 0.05])
    values[:4, :5, :6] = 2
    written = {}
    for index, (name, settings) in enumerate(FORMS.items()):
        path = f"{folder}/{index}.zarr"
        array = zarr.open(path, "w", shape=values.shape, chunks=(4, 5, 6), **{"dtype": "<u2", **settings})
        array[:] = values
        written[name] = {"path": path, "values": array[:].astype(float)}
    return written


def write(path, image, chunks):
    zarr.open(path, "w", shape=image.shape, chunks=chunks, dtype=image.dtype)[:] = image


def differences_from_scipy(output, image, rank):
    group = zarr.open(output, "r")
    labels, count = ndimage.label(image, ndimage.generate_binary_structure(image.ndim, rank))
    stored, table = group[group.attrs["multiscales"][0]["datasets"][0]["path"]], group["table"]
    boxes = ndimage.find_objects(labels)
    centroids = np.array(ndimage.center_of_mass(labels > 0, labels, np.arange(1, count + 1)))
    checks = {
        "labels": stored.dtype == np.uint32 and np.array_equal(stored[:], labels),
        "count": table.attrs["islets"]["count"] == count,
        "area": np.array_equal(table["area"][:], np.bincount(labels.ravel())[1:]),
    }
    for axis, letter in enumerate("ZYX"[-image.ndim:]):
        checks[f"min{letter}"] = np.array_equal(table[f"min{letter}"][:], [box[axis].start for box in boxes])
        checks[f"max{letter}"] = np.array_equal(
            table[f"max{letter}"][:], [box[axis].stop - 1 for box in boxes]
        )
        checks[f"centroid{letter}"] = np.array_equal(table[f"centroid{letter}"][:], centroids[:, axis])
    return [name for name, holds in checks.items() if not holds]


def opens(path):
    try:
        zarr.open(path, "r")
    except zarr.errors.PathNotFoundError:
        return False
    return True


def reads_whole(path):
    try:
        zarr.open(path, "r")[:]
    except RuntimeError:
        return False
    return True
