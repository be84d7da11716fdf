"""scikit-image's and Shapely's answers for measure.test.ts."""
import numpy as np
from scipy.spatial import ConvexHull
from shapely.geometry import shape
from shapely.validation import explain_validity
from skimage.measure import regionprops


def ellipsoid_axis(region, rank):
    # axis_minor_length raises on flat shapes, where rounding takes this difference below 0.
    moments = region.inertia_tensor_eigvals
    return np.sqrt(max(0, 10 * (sum(moments) - 2 * moments[2 - rank])))


def max_feret(region):
    # feret_diameter_max compares all pairs of points on the contour, which takes gigabytes for a large one.
    if sum(region.image.shape) < 1000:
        return region.feret_diameter_max
    pixels = np.argwhere(region.image_convex)
    corners = pixels[ConvexHull(pixels).vertices]
    ends = (corners[:, None] + [[0.5, 0], [-0.5, 0], [0, 0.5], [0, -0.5]]).reshape(-1, 2)
    return np.linalg.norm(ends[:, None] - ends, axis=2).max()


MEASURES = {
    "area": lambda region: region.area,
    "volume": lambda region: region.area,
    "perimeter": lambda region: region.perimeter,
    "equivalentDiameter": lambda region: region.equivalent_diameter_area,
    "extent": lambda region: region.extent,
    "majorAxis": lambda region: region.axis_major_length,
    "middleAxis": lambda region: ellipsoid_axis(region, 1),
    "minorAxis": lambda region: (
        region.axis_minor_length if region.image.ndim == 2 else ellipsoid_axis(region, 2)
    ),
    "eccentricity": lambda region: region.eccentricity,
    "orientation": lambda region: region.orientation,
    "convexArea": lambda region: region.area_convex,
    "solidity": lambda region: region.solidity,
    "maxFeret": max_feret,
    "euler": lambda region: region.euler_number,
    "min": lambda region: region.intensity_min,
    "max": lambda region: region.intensity_max,
    "mean": lambda region: region.intensity_mean,
    "sum": lambda region: region.image_intensity[region.image].sum(),
    "median": lambda region: np.median(region.image_intensity[region.image]),
    "std": lambda region: region.image_intensity[region.image].std(),
    "weightedCentroidX": lambda region: region.centroid_weighted[-1],
    "weightedCentroidY": lambda region: region.centroid_weighted[-2],
    "weightedCentroidZ": lambda region: region.centroid_weighted[-3],
}


def region_properties(labels, intensity, names):
    regions = regionprops(labels.astype(np.int32), intensity)
    return {name: np.array([MEASURES[name](region) for region in regions], float) for name in names}


def inspect_features(collection):
    shapes = [shape(feature["geometry"]) for feature in collection["features"]]
    return {
        "faults": [explain_validity(each) for each in shapes if not each.is_valid],
        "area": [each.area for each in shapes],
        "hullArea": [each.convex_hull.area for each in shapes],
        "rectangleArea": [each.minimum_rotated_rectangle.area for each in shapes],
    }
