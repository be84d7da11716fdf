"""GUDHI's diagrams, with pixels as top-dimensional cells."""
import gudhi
import numpy as np


def diagram(image: np.ndarray, direction: str) -> list[dict[str, np.ndarray]]:
    sign = -1.0 if direction == "bright" else 1.0
    cubes = gudhi.CubicalComplex(top_dimensional_cells=sign * image)
    cubes.compute_persistence(homology_coeff_field=2)
    found = [cubes.persistence_intervals_in_dimension(dimension).reshape(-1, 2) for dimension in (0, 1)]
    return [{"birth": sign * pairs[:, 0], "death": sign * pairs[:, 1]} for pairs in found]
