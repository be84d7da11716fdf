"""NumPy's side of suites/selections.ts."""
from typing import Callable

import numpy as np
from numpy.typing import NDArray


def best_classes(scores: NDArray[np.float32], shape: list[int], axis: int) -> NDArray[np.intp]:
    return scores.reshape(shape).argmax(axis)


def argmax(scores: NDArray[np.float32], shape: list[int], axis: int) -> Callable[[], object]:
    return lambda: best_classes(scores, shape, axis)
