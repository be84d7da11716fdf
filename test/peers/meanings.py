"""Saves files whose tags give their pixels a meaning, with tifffile, GDAL, nibabel and NumPy; reads ours."""
import itertools
from pathlib import Path
from typing import Any, Iterator, Optional

import nibabel as nib
import numpy as np
import tifffile
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")

Case = dict[str, Any]
H, W = 21, 34
NORTH_UP = (500000, 10, 0, 4600000, 0, -10)
ALBERS = "+proj=aea +lat_0=21.5 +lon_0=-95 +lat_1=28.5 +lat_2=44.5 +datum=WGS84 +units=m"
OPTIONS = {"T": "time", "C": "channel"}


def values(*shape: int, dtype: str = "u1", top: int = 120) -> np.ndarray:
    return np.random.default_rng(3).integers(0, top, shape).astype(dtype)


def read_as(
    form: str, data: np.ndarray, options: Optional[dict] = None, colours: bool = False, **fields: Any
) -> Case:
    shape = data.shape if colours else (*data.shape, 1)
    return {
        "form": form,
        "options": options or {},
        "shape": shape,
        "data": np.ascontiguousarray(data),
        "fields": fields,
    }


def refused(form: str, reason: str, options: Optional[dict] = None) -> Case:
    return {"form": form, "options": options or {}, "refused": reason}


def hyperstacks(file: Path) -> Iterator[Case]:
    lengths = {"T": 2, "Z": 5, "C": 3, "Y": H, "X": W}
    orders = ["".join(order) + "YX" for count in (2, 3) for order in itertools.permutations("TZC", count)]
    for writer, axes in itertools.product(["imagej", "ome", "shaped"], ["CYX", "TYX", *orders]):
        if writer == "imagej" and list(axes) != sorted(axes, key="TZCYX".index):
            continue
        array = values(*(lengths[axis] for axis in axes), dtype="u2")
        tifffile.imwrite(
            file, array, metadata={"axes": axes}, **({} if writer == "shaped" else {writer: True})
        )
        chosen = {axis: lengths[axis] - 1 for axis in axes if axis in OPTIONS}
        part = array[tuple(chosen.get(axis, slice(None)) for axis in axes)]
        yield read_as(f"{writer} {axes}", part, {OPTIONS[axis]: index for axis, index in chosen.items()})
        yield read_as(f"{writer} {axes}", array) if axes == "TYX" else refused(
            f"{writer} {axes}", "Choose with"
        )
    colour = values(2, 5, H, W, 3)
    for writer in ["imagej", "ome"]:
        tifffile.imwrite(file, colour, photometric="rgb", metadata={"axes": "TZYXS"}, **{writer: True})
        yield read_as(f"{writer} in colour", colour[1], {"time": 1}, colours=True)
        yield read_as(f"{writer} in colour, green", colour[1, ..., 1], {"time": 1, "channel": 1})
    stack = values(2, 5, H, W)
    for options in [{"imagej": True}, {}]:
        tifffile.imwrite(file, stack, truncate=True, metadata={"axes": "TZYX"}, **options)
        yield read_as(f"only the first page listed {options}", stack[1], {"time": 1})


def bare_arrays(file: Path) -> Iterator[Case]:
    for count in range(1, 6):
        array = values(count, H, W)
        tifffile.imwrite(file, array)
        yield read_as(f"{count} slices", array, {"volume": True})
        for option in ["channel", "time", "series"]:
            yield read_as(f"{option} of {count} slices", array[-1], {option: count - 1})
        tifffile.imwrite(file, array, metadata={"axes": "ZYX"})
        yield read_as(f"{count} named slices", array)
    for count in range(1, 7):
        array = values(H, W, count)
        for metadata in [{}, {"axes": "YXC"}]:
            tifffile.imwrite(file, array, metadata=metadata)
            yield read_as(f"last of {count} channels {metadata}", array[..., -1], {"channel": count - 1})
    array = values(5, H, W, 1)
    tifffile.imwrite(file, array)
    yield read_as("a last axis of 1", array, colours=True)
    array = values(2, 3, H, W)
    tifffile.imwrite(file, array)
    yield read_as("a batch", array[1, 2], {"series": 1, "channel": 2})


def separate_images(file: Path) -> Iterator[Case]:
    first, second = values(5, H, W), values(W, H, dtype="f4")
    for options in [{"ome": True}, {}]:
        with tifffile.TiffWriter(file, **options) as writer:
            writer.write(first, metadata={"axes": "ZYX"}, subifds=1)
            writer.write(first[:, ::2, ::2], subfiletype=1)
            writer.write(
                second, metadata={"Name": "second", "name": "second"} if not options else {"Name": "second"}
            )
        yield refused(f"two images {options}", "2 separate images")
        yield read_as(f"first image {options}", first, {"series": 0})
        yield read_as(f"named image {options}", second, {"series": "second"})
    archive = file.with_suffix(".npz")
    for save in [np.savez, np.savez_compressed]:
        save(archive, image=first, mask=np.asfortranarray(second))
        archive.rename(file)
        yield refused(save.__name__, '"mask"')
        yield read_as(save.__name__, first, {"series": 0})
        yield read_as(f"{save.__name__} in Fortran order", second, {"series": "mask"})
    scans = values(3, 5, H, W, dtype="i2")
    file.write_bytes(nib.Nifti1Image(scans.T, np.eye(4)).to_bytes())
    yield refused("NIfTI of four axes", "option time")
    yield read_as("NIfTI of four axes", scans[2], {"time": 2})


def stored_values(file: Path) -> Iterator[Case]:
    mask = values(5, H, W, top=2)
    for options in [{}, {"ome": True, "metadata": {"axes": "ZYX"}}]:
        tifffile.imwrite(file, mask.astype(bool), **options)
        yield read_as(f"booleans {options}", mask)
    grey = values(H, W)
    tifffile.imwrite(file, grey, imagej=True, colormap=values(3, 256, dtype="u2", top=65536))
    yield read_as("ImageJ's lookup table", grey)
    tifffile.imwrite(file, grey, photometric="miniswhite", description="ImageJ=1.54f\n", metadata=None)
    yield read_as("ImageJ's inverted table", grey)
    yield read_as("ImageJ's inverted table, displayed", 255 - grey, {"asDisplayed": True})


def save_map(
    file: Path,
    bands: np.ndarray,
    *options: str,
    transform: tuple = NORTH_UP,
    crs: str = "EPSG:32633",
    nodata: Optional[float] = None,
    **metadata: str,
) -> None:
    source = gdal_array.OpenArray(bands)
    source.SetGeoTransform(transform)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(crs)
    source.SetSpatialRef(reference)
    source.SetMetadata(metadata)
    for band in range(source.RasterCount if nodata is not None else 0):
        source.GetRasterBand(band + 1).SetNoDataValue(nodata)
    gdal.GetDriverByName("COG" if "BLOCKSIZE=16" in options else "GTiff").CreateCopy(
        str(file), source, options=options
    )


def maps(file: Path) -> Iterator[Case]:
    layouts = [
        ("BLOCKYSIZE=4",),
        ("TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "BIGTIFF=YES", "ENDIANNESS=BIG"),
    ]
    for layout, method, (dtype, nodata) in itertools.product(
        layouts, ["NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS"], [("u1", None), ("i2", -9), ("f4", -9999)]
    ):
        array = values(H, W, dtype=dtype)
        array[:16, :] = nodata or 0
        predictor = f"PREDICTOR={3 if dtype == 'f4' and len(layout) == 1 else 2}"
        save_map(
            file,
            array,
            *layout,
            f"COMPRESS={method}",
            "SPARSE_OK=YES",
            *([] if method in ("NONE", "PACKBITS") else [predictor]),
            nodata=nodata,
        )
        yield read_as(f"sparse {method} {dtype} {layout}", array, **({"nodata": nodata} if nodata else {}))
    for bits in [1, 2, 4, 7, 12]:
        array = values(H, W, dtype="u1" if bits < 8 else "u2", top=2**bits)
        save_map(file, array, f"NBITS={bits}", nodata=1)
        yield read_as(f"classes of {bits} bits", array, nodata=1)
    for count, interleave, method in itertools.product([2, 3, 4, 6], ["PIXEL", "BAND"], ["NONE", "ZSTD"]):
        array = values(count, H, W, dtype="u2")
        save_map(file, array, f"INTERLEAVE={interleave}", f"COMPRESS={method}")
        form = f"{count} bands by {interleave} {method}"
        yield read_as(form, array[-1], {"channel": count - 1})
        yield read_as(form, np.moveaxis(array[:3], 0, -1), colours=True) if count in (3, 4) else refused(
            form, "channel"
        )
    array = values(4, H, W)
    for alpha, count in [("YES", 4), ("UNSPECIFIED", 3)]:
        save_map(file, array, "PHOTOMETRIC=RGB", f"ALPHA={alpha}")
        yield read_as(f"alpha {alpha}", np.moveaxis(array[:count], 0, -1), colours=True)
    for count, *options in [
        (1, "COMPRESS=JPEG"),
        (3, "COMPRESS=JPEG", "INTERLEAVE=BAND"),
        (3, "COMPRESS=JPEG"),
        (3, "COMPRESS=JPEG", "PHOTOMETRIC=YCBCR"),
        (4, "COMPRESS=JPEG"),
        (3, "COMPRESS=JPEG", "PHOTOMETRIC=MINISBLACK"),
        (3, "COMPRESS=WEBP", "WEBP_LOSSLESS=YES"),
        (4, "COMPRESS=WEBP", "WEBP_LOSSLESS=YES"),
    ]:
        save_map(file, np.full((count, H, W), 128, "u1"), *options)
        yield read_as(f"{count} bands {options}", np.full((H, W, count), 128, "u1"), colours=True)
    for method in ["LZMA", "LERC"]:
        save_map(file, array[0], f"COMPRESS={method}")
        yield refused(method, method)
    save_map(file, array[0], "BLOCKSIZE=16")
    yield read_as("overviews", array[0])
    save_map(file, array[0])
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    opened = gdal.Open(str(file), gdal.GA_Update)
    opened.CreateMaskBand(gdal.GMF_PER_DATASET)
    alpha = values(H, W, top=2) * np.uint8(255)
    opened.GetRasterBand(1).GetMaskBand().WriteArray(alpha)
    del opened
    yield read_as("a mask of valid pixels", np.stack([array[0], alpha], -1), colours=True)


def cases(folder: str) -> list[Case]:
    file = Path(folder, "draft.tif")
    found = []
    for make in [hyperstacks, bare_arrays, separate_images, stored_values, maps]:
        for case in make(file):
            kept = Path(folder, str(len(found)))
            kept.write_bytes(file.read_bytes())
            found.append({**case, "file": str(kept)})
    return found


def placed_maps(folder: str) -> list[dict[str, Any]]:
    forms = [
        ({}, (), [10, 10], "m"),
        ({"AREA_OR_POINT": "Point"}, (), [10, 10], "m"),
        ({}, ("GEOTIFF_VERSION=1.1",), [10, 10], "m"),
        ({"transform": (7, 3, -8, 9, 4, 6)}, (), [5, 10], "m"),
        ({"transform": (7, 2, 0, 9, 0, 3), "crs": "EPSG:2263"}, (), [2, 3], "us-ft"),
        (
            {"transform": (11, 1 / 3600, 0, 48, 0, -1 / 7200), "crs": "EPSG:4326"},
            (),
            [1 / 3600, 1 / 7200],
            "degree",
        ),
        ({"transform": (141, 0.5, 0, -30, 0, -0.5), "crs": "EPSG:7844"}, (), [0.5, 0.5], "degree"),
        ({"crs": "EPSG:4087"}, (), [10, 10], "m"),
        ({"crs": ALBERS}, (), [10, 10], "m"),
    ]
    found = []
    for number, (place, options, spacing, unit) in enumerate(forms):
        file = Path(folder, f"{number}.tif")
        save_map(file, values(H, W), *options, **place)
        found.append({"file": str(file), "spacing": spacing, "unit": unit})
    return found


def place_in_gdal(file: str) -> dict[str, Any]:
    opened = gdal.Open(file)
    reference = opened.GetSpatialRef()
    return {
        "transform": opened.GetGeoTransform(),
        "crs": reference.ExportToProj4(),
        "code": reference.GetAuthorityCode(None),
        "nodata": opened.GetRasterBand(1).GetNoDataValue(),
    }


def scale_in_tifffile(file: str) -> dict[str, Any]:
    with tifffile.TiffFile(file) as opened:
        fractions = [opened.pages[0].tags[name].value for name in ("XResolution", "YResolution")]
        metadata = opened.imagej_metadata
        return {
            "spacing": [units / pixels for pixels, units in fractions] + [metadata.get("spacing")],
            "unit": metadata["unit"],
            "axes": opened.series[0].axes,
            "data": opened.asarray(),
        }


def placed_scans(folder: str) -> list[str]:
    turned = np.array([[0, -0.25, 0, 9], [0.5, 0, 0, -8], [0, 0, -3, 7], [0, 0, 0, 1]])
    sheared = turned + np.eye(4, k=2) / 8
    files = []
    for number, (affine, has_sform) in enumerate([(turned, True), (turned, False), (sheared, True)]):
        image = nib.Nifti1Image(values(W, H, 5), affine)
        image.set_qform(affine, 1)
        image.set_sform(affine, int(has_sform))
        image.header.set_xyzt_units("micron")
        files.append(str(Path(folder, f"{number}.nii.gz")))
        nib.save(image, files[-1])
    return files


def place_in_nibabel(file: str) -> dict[str, Any]:
    image = nib.load(file)
    return {
        "affine": (image.affine.round(5) + 0.0).ravel().tolist(),
        "unit": image.header.get_xyzt_units()[0],
        "spacing": [round(float(side), 5) for side in image.header.get_zooms()],
    }
