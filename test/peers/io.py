"""Saves pictures with other people's writers, and reads ours with their readers."""
import itertools
import subprocess
from pathlib import Path
from typing import Any, Iterator

import nibabel as nib
import numpy as np
import tifffile
from PIL import Image, ImageOps
from scipy import ndimage

NAMES = ["plain {}", "UPPER.{}", "größe 島 {}", "-dash [1] {}", "it's 100%d {}", "wrong.{}.jpg"]
TYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"]
MAGICK_FORMS = [
    "png", "png8", "png24", "png32", "png48", "png64", "png -interlace PNG", "png -define png:color-type=4",
    "jpeg -quality 98", "jpeg -quality 98 -interlace JPEG -type TrueColor",
    "jpeg -quality 98 -colorspace CMYK",
    "webp -define webp:lossless=true", "webp -quality 98", "gif", "gif -interlace GIF", "bmp", "bmp2", "bmp3",
    "bmp -type TrueColorAlpha", "bmp -define bmp:subtype=RGB565", "bmp -type Palette -compress RLE", "pbm",
    "pgm", "ppm", "pgm -depth 16", "pbm -compress None", "pgm -compress None", "ppm -compress None -depth 16",
    "tiff", "tiff64", "tiff -compress Fax", "tiff -compress Group4",
    "tiff -compress Group4 -define tiff:fill-order=lsb", "tiff -compress JPEG -quality 98",
    "tiff -compress JPEG -quality 98 -type TrueColor -colorspace YCbCr", "tiff -compress RLE -depth 4",
    "tiff -compress LZW -depth 16 -define tiff:endian=msb", "tiff -depth 12", "tiff -type Palette",
    "tiff -colorspace CMYK", "tiff -colorspace CMYK -depth 16", "tiff -type TrueColor -interlace Plane",
    "tiff -compress Group4 -define tiff:tile-geometry=32x32",
    "tiff -compress JPEG -define tiff:tile-geometry=32x32",
    "tiff -define quantum:format=floating-point -depth 32 -compress Zip",
    "tiff -colorspace Lab -type TrueColor -depth 8",
]
PILLOW_FORMS = {
    "PNG": "1 L LA P RGB RGBA I", "JPEG": "L RGB CMYK", "WEBP": "RGB RGBA", "GIF": "1 L P",
    "BMP": "1 L P RGB RGBA", "PPM": "1 L RGB I", "TIFF": "1 L LA P RGB RGBA CMYK YCbCr I F",
}


def magick(source: Path, form: str, target: Path) -> None:
    coder, *options = form.split()
    subprocess.run(["convert", str(source), *options, f"{coder}:{target}"], check=True)


def save_npy(file: Path, array: np.ndarray) -> None:
    with file.open("wb") as stream:
        np.save(stream, array)


def save_nifti(file: Path, image: Any, suffix: str) -> None:
    nib.save(image, file.with_suffix(suffix))
    file.with_suffix(suffix).rename(file)


def forms_of(mask: np.ndarray, file: Path) -> Iterator[str]:
    """Writes `file` in one form after another, and yields the name of each."""
    grey = Image.fromarray(mask * np.uint8(255))
    source = file.with_name("source.png")
    grey.save(source)
    for form in MAGICK_FORMS:
        magick(source, form, file)
        yield f"ImageMagick {form}"
    for kind, modes in PILLOW_FORMS.items():
        for mode in modes.split():
            grey.convert(mode).save(file, kind, **({"quality": 98} if kind in ("JPEG", "WEBP") else {}))
            yield f"Pillow {kind} {mode}"
    for kind, orientation in itertools.product(["JPEG", "PNG", "WEBP", "TIFF"], range(2, 9)):
        exif = Image.Exif()
        exif[274] = {6: 8, 8: 6}.get(orientation, orientation)
        shown = grey.copy()
        shown.info["exif"] = exif.tobytes()
        exif[274] = orientation
        stored = Image.fromarray(np.asarray(ImageOps.exif_transpose(shown)))
        stored.save(file, kind, exif=exif, **({"quality": 98} if kind in ("JPEG", "WEBP") else {}))
        yield f"Pillow {kind} orientation {orientation}"
    for dtype in ["?", *TYPES]:
        tifffile.imwrite(file, mask.astype(dtype), photometric="minisblack")
        yield f"tifffile {dtype}"
        for order, layout in itertools.product("<>", "CF"):
            save_npy(file, np.asarray(mask, order + dtype, layout))
            yield f"NumPy {order}{dtype} {layout}"
    for version, suffix in itertools.product([nib.Nifti1Image, nib.Nifti2Image], [".nii", ".nii.gz"]):
        save_nifti(file, version(mask.T.astype("i2"), np.eye(4)), suffix)
        yield f"nibabel {version.__name__} {suffix}"


def keep(file: Path, number: int) -> str:
    return str(file.rename(file.with_name(NAMES[number % len(NAMES)].format(number))))


def one_picture(folder: str) -> dict[str, Any]:
    mask = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(75, 101)), 2.5) > 0.04
    file = Path(folder, "draft")
    files = {form: keep(file, number) for number, form in enumerate(forms_of(mask, file))}
    labels, count = ndimage.label(mask, np.ones((3, 3)))
    return {"files": files, "labels": labels.astype("u4"), "count": count}


def random_array(shape: tuple[int, ...], dtype: str) -> np.ndarray:
    random = np.random.default_rng(2)
    if dtype[0] == "f":
        return (random.normal(size=shape) * 100).astype(dtype)
    limits = np.iinfo(dtype)
    return random.integers(max(limits.min, -2**53), min(limits.max, 2**53), shape, dtype, endpoint=True)


def tiff_values(file: Path) -> Iterator[tuple[str, np.ndarray]]:
    for dtype, order in itertools.product(TYPES, "<>"):
        volume = random_array((3, 37, 41), dtype)
        colour = random_array((37, 41, 3), dtype)
        predictor = dtype[0] != "f" and dtype[1] != "8"
        for options in [{"rowsperstrip": 5}, {"tile": (16, 32), "bigtiff": True},
                        {"compression": "zlib", "predictor": predictor, "rowsperstrip": 8},
                        {"compression": "zlib", "tile": (16, 16)}]:
            tifffile.imwrite(file, volume, byteorder=order, photometric="minisblack", **options)
            yield f"TIFF volume {order}{dtype} {options}", volume[..., None]
            planes = colour.transpose(2, 0, 1)
            tifffile.imwrite(file, planes, byteorder=order, photometric="rgb", planarconfig=2, **options)
            yield f"TIFF planes {order}{dtype} {options}", colour
    large = random_array((1500, 1501), "i4")
    for options in [{"rowsperstrip": 1400}, {"rowsperstrip": 7}, {"tile": (64, 128)}, {"compression": 8}]:
        tifffile.imwrite(file, large, **options)
        yield f"TIFF of several bands {options}", large[..., None]
    for dtype, method, predictor in [("f4", "tiff_lzw", 3), ("i4", "tiff_lzw", 2), ("u1", "packbits", 1)]:
        values = random_array((37, 41), dtype)
        Image.fromarray(values).save(file, "TIFF", compression=method, tiffinfo={317: predictor})
        yield f"TIFF {dtype} {method}", values[..., None]


def array_values(file: Path) -> Iterator[tuple[str, np.ndarray]]:
    for dtype, order in itertools.product(TYPES, "<>"):
        volume = random_array((3, 5, 7), dtype)
        for layout in "CF":
            save_npy(file, np.asarray(volume, order + dtype, layout))
            yield f".npy {order}{dtype} {layout}", volume[..., None]
        if dtype != "f2":
            image = nib.Nifti1Image(volume.T, np.eye(4), nib.Nifti1Header(endianness=order), dtype=dtype)
            save_nifti(file, image, ".nii.gz")
            yield f"NIfTI {order}{dtype}", volume[..., None]
    save_nifti(file, nib.Nifti1Image(random_array((7, 5, 3), "f8"), np.eye(4), dtype="i2"), ".nii")
    yield "NIfTI with scaling", nib.Nifti1Image.from_bytes(file.read_bytes()).get_fdata().T[..., None]


def picture_values(file: Path) -> Iterator[tuple[str, np.ndarray]]:
    source = file.with_name("source.tif")
    for dtype, channels in itertools.product(["u1", "u2"], [1, 2, 3, 4]):
        values = random_array((37, 41, channels), dtype)
        tifffile.imwrite(source, values.squeeze(), photometric="rgb" if channels > 2 else "minisblack",
                         extrasamples=[2] * (1 - channels % 2))
        forms = ["png", "png -interlace PNG", "tiff -compress LZW"]
        forms += ["pnm", "pnm -compress None"] if channels % 2 else []
        forms += ["bmp"] if dtype == "u1" and channels > 2 else []
        for form in forms:
            magick(source, form, file)
            yield f"{form} {dtype} × {channels}", values
    for kind, count in itertools.product(["PNG", "GIF", "BMP", "TIFF"], [2, 4, 16, 256]):
        indices = (random_array((37, 41), "u2") % count).astype("u1")
        colours = random_array((count, 3), "u1")
        paletted = Image.fromarray(indices, "P")
        paletted.putpalette(colours.tobytes())
        paletted.save(file, kind)
        yield f"{kind} of {count} colours", colours[indices]
        paletted.save(file, kind, transparency=1, optimize=False)
        yield f"{kind} of {count} indices", indices[..., None]
    for mode, key in [("1", 0), ("L", 7), ("RGB", (7, 7, 7)), ("P", 7)]:
        Image.fromarray(random_array((37, 41), "u1")).convert(mode).save(file, "PNG", transparency=key)
        yield f"PNG {mode} with a clear colour", np.asarray(
            Image.open(file).convert("RGBA"))[..., [0, 3] if mode in "1L" else slice(None)]


def stored_values(folder: str) -> list[dict[str, Any]]:
    file = Path(folder, "draft")
    forms = itertools.chain(tiff_values(file), array_values(file), picture_values(file))
    return [{"form": form, "file": keep(file, number), "shape": values.shape,
             "data": values.astype("f4") if values.dtype == "f2" else values}
            for number, (form, values) in enumerate(forms)]


def stacks(folder: str) -> None:
    volume = random_array((2, 5, 6, 7), "u1")
    tifffile.imwrite(Path(folder, "imagej.tif"), volume[0], imagej=True, resolution=(2, 4),
                     metadata={"axes": "ZYX", "unit": "um", "spacing": 3})
    tifffile.imwrite(Path(folder, "ome.tif"), volume[0], ome=True, metadata={
        "axes": "ZYX", "PhysicalSizeX": 0.5, "PhysicalSizeY": 0.25, "PhysicalSizeZ": 3})
    tifffile.imwrite(Path(folder, "imagej-4d.tif"), volume, imagej=True, metadata={"axes": "ZCYX"})
    tifffile.imwrite(Path(folder, "ome-4d.tif"), volume, ome=True, metadata={"axes": "TZYX"})
    tifffile.imwrite(Path(folder, "shaped-4d.tif"), volume)
    affine = np.array([[0, -0.25, 0, 9], [0.5, 0, 0, -8], [0, 0, 3, 7], [0, 0, 0, 1]])
    nib.save(nib.Nifti1Image(volume[0].T, affine), Path(folder, "placed.nii.gz"))
    nib.save(nib.Nifti1Image(volume.T, affine), Path(folder, "series-4d.nii"))


def affine_of(file: str) -> np.ndarray:
    return nib.load(file).affine


def read(file: str) -> dict[str, Any]:
    if file.endswith(".npy"):
        values = np.load(file)
    elif file.endswith(".tif"):
        values = tifffile.imread(file)
    elif file.endswith(".png"):
        magick(Path(file), "tiff -compress None", Path(file + ".tif"))
        values = tifffile.imread(file + ".tif")
    else:
        values = np.asanyarray(nib.load(file).dataobj).T
        if values.dtype.names:
            values = np.stack([values[name] for name in values.dtype.names], -1)
    return {"shape": values.shape, "data": values}
