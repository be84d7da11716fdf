"""GUDHI's diagram of the bright components, with pixels as top-dimensional cells."""
from typing import Callable

import gudhi
import numpy as np


def version() -> str:
    return str(gudhi.__version__)


def components(negated: np.ndarray) -> np.ndarray:
    cubes = gudhi.CubicalComplex(top_dimensional_cells=negated)
    cubes.compute_persistence(homology_coeff_field=2)
    return np.asarray(cubes.persistence_intervals_in_dimension(0))


def diagram(image: np.ndarray) -> dict[str, np.ndarray]:
    pairs = -components(-image.astype(np.float64))
    return {"birth": pairs[:, 0], "death": pairs[:, 1]}


def timed_diagram(image: np.ndarray) -> Callable[[], object]:
    negated = -image.astype(np.float64)
    return lambda: components(negated)
