"""OpenCV, SciPy and scikit-image as contenders, for labelling/python-peers.ts."""
import ctypes
import importlib
import itertools
import platform
import time
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np

Task = dict[str, Any]
Answer = dict[str, np.ndarray]

# How many axes a step to a neighbour may move along.
RANKS = {4: 1, 8: 2, 26: 3}


@dataclass
class Runner:
    work: Callable[[], Any]
    describe: Callable[[Any], Answer]
    before_turn: Callable[[], object] = lambda: None


def keep_freed_memory() -> None:
    """Spares the peers fresh page faults on every call, as islets' pool of scratch memory spares it."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_max = -1, -4
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(trim_threshold, -1)
        mallopt(mmap_max, 0)


def opencv(task: Task) -> Runner:
    import cv2

    image = task["image"]
    out = np.empty(image.shape, np.int32)
    args = (image, task["connectivity"], cv2.CV_32S, getattr(cv2, f"CCL_{task['algorithm']}"), out)
    label = (
        cv2.connectedComponentsWithStatsWithAlgorithm
        if task["stats"]
        else cv2.connectedComponentsWithAlgorithm
    )

    def describe(result: Any) -> Answer:
        if not task["stats"]:
            return {"labels": out}
        left, top, width, height, area = result[2].T
        return {"labels": out, "boxes": np.stack([area, left, top, left + width - 1, top + height - 1], 1)}

    return Runner(lambda: label(*args), describe, lambda: cv2.setNumThreads(task["threads"]))


def scipy(task: Task) -> Runner:
    from scipy import ndimage

    image = task["image"]
    out = np.empty(image.shape, np.int32)
    structure = ndimage.generate_binary_structure(image.ndim, RANKS[task["connectivity"]])
    return Runner(lambda: ndimage.label(image, structure, out), lambda _: {"labels": out})


def skimage(task: Task) -> Runner:
    from skimage.measure import label

    image = task["image"] if task["join"] == "equal" else task["image"] != 0
    rank = RANKS[task["connectivity"]]
    return Runner(lambda: label(image, connectivity=rank), lambda labels: {"labels": labels.astype(np.int32)})


LIBRARIES = {"opencv": opencv, "scipy": scipy, "skimage": skimage}
runners: dict[int, Runner] = {}
keys = itertools.count()
keep_freed_memory()


def version(module: str) -> str:
    return str(importlib.import_module(module).__version__)


def start(library: str, task: Task) -> int:
    key = next(keys)
    runners[key] = LIBRARIES[library](task)
    return key


def answer(key: int) -> Answer:
    runner = runners[key]
    runner.before_turn()
    return runner.describe(runner.work())


def turn(key: int, calls: int) -> float:
    runners[key].before_turn()
    work = runners[key].work
    work()
    began = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - began) * 1000


def stop(key: int) -> None:
    del runners[key]
