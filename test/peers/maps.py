"""GDAL's, SciPy's, scikit-image's and Shapely's answers for maps.test.ts."""
import numpy as np
from osgeo import gdal, ogr
from scipy import ndimage
from shapely.geometry import box, shape
from shapely.ops import unary_union
from shapely.validation import explain_validity
from skimage.segmentation import expand_labels

gdal.UseExceptions()


def raster_of(classes):
    raster = gdal.GetDriverByName("MEM").Create("", classes.shape[1], classes.shape[0], 1, gdal.GDT_Byte)
    raster.GetRasterBand(1).WriteArray(classes)
    return raster


def sieve(classes, min_area, connectivity):
    """Class 0 is masked out, as our background is."""
    source, result = raster_of(classes), raster_of(classes)
    band = source.GetRasterBand(1)
    gdal.SieveFilter(band, band, result.GetRasterBand(1), min_area, connectivity)
    return result.ReadAsArray()


def expand(labels, distance):
    return expand_labels(labels, distance)


def fill_each(labels):
    """For labels that enclose no other."""
    filled = labels.copy()
    for label, window in enumerate(ndimage.find_objects(labels.astype(np.int32)), 1):
        filled[window][ndimage.binary_fill_holes(labels[window] == label)] = label
    return filled


def inspect_coverage(collection, width, height):
    shapes = [shape(feature["geometry"]) for feature in collection["features"]]
    faults = [explain_validity(each) for each in shapes if not each.is_valid]
    union = unary_union([] if faults else shapes)
    return {
        "faults": faults,
        "sum": sum(each.area for each in shapes),
        "union": union.area,
        "isWhole": union.equals(box(0, 0, width, height)),
    }


def burn(text, width, height, transform):
    """Opens GeoJSON as GDAL does, and draws each feature's label on a raster in that place."""
    source = ogr.Open(text)
    layer = source.GetLayer()
    raster = gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_UInt32)
    raster.SetGeoTransform(transform)
    raster.SetSpatialRef(layer.GetSpatialRef())
    gdal.RasterizeLayer(raster, [1], layer, options=["ATTRIBUTE=label"])
    return {"labels": raster.ReadAsArray(), "code": layer.GetSpatialRef().GetAuthorityCode(None)}
