"""Makes the volumes for the Zarr suites, and labels them with Dask and SciPy.

The pipeline has the shape of dask-image's, which Debian lacks, and is tuned: each chunk is labelled once and
kept, only thin slabs are compared across seams, and tables are made chunk by chunk and then merged.
"""
import itertools
from typing import Any, Callable

import dask
import numcodecs
import numpy as np
import zarr
from scipy import ndimage
from scipy.sparse import coo_matrix, csgraph

CODEC = numcodecs.Zstd(level=1)
FULL = np.ones((3, 3, 3), bool)
Box = tuple[slice, ...]


def create(path: str, shape: Any, side: int, dtype: str = "u1") -> zarr.Array:
    return zarr.open(
        path,
        "w",
        shape=tuple(shape),
        chunks=(side,) * 3,
        dtype=dtype,
        compressor=CODEC,
        write_empty_chunks=False,
    )


def boxes_of(array: zarr.Array) -> dict[tuple[int, ...], Box]:
    return {
        place: tuple(slice(at * side, (at + 1) * side) for at, side in zip(place, array.chunks))
        for place in np.ndindex(*array.cdata_shape)
    }


def write_tiled(path: str, volume: np.ndarray, repeats: list[int], side: int) -> None:
    array = create(path, np.multiply(volume.shape, repeats), side)
    for box in boxes_of(array).values():
        along = [np.arange(size)[part] % own for part, size, own in zip(box, array.shape, volume.shape)]
        array[box] = volume[along[0]][:, along[1]][:, :, along[2]]


def write_noise(path: str, shape: list[int], density: float, side: int) -> None:
    array, generator = create(path, shape, side), np.random.default_rng(1)
    for box in boxes_of(array).values():
        array[box] = generator.random(array.chunks, np.float32) < density


def write_repeated_chunk(path: str, chunk: np.ndarray, counts: list[int]) -> None:
    array = create(path, np.multiply(chunk.shape, counts), chunk.shape[0])
    stored = CODEC.encode(chunk)
    for place in np.ndindex(*counts):
        array.store[".".join(map(str, place))] = stored


def last_label(path: str) -> int:
    return zarr.open(path, "r")["0"][-1, -1, -1]


def border(labels: np.ndarray, steps: tuple[int, ...]) -> np.ndarray:
    return labels[tuple({-1: slice(0, 1), 0: slice(None), 1: slice(-1, None)}[step] for step in steps)]


def label_chunk(array: zarr.Array, box: Box) -> tuple[np.ndarray, int]:
    return ndimage.label(array[box], FULL)


def link(own: tuple[np.ndarray, int], other: tuple[np.ndarray, int], steps: tuple[int, ...]) -> np.ndarray:
    near, far = border(own[0], steps), border(other[0], tuple(-step for step in steps))
    if not (near.any() and far.any()):
        return np.zeros(0, np.int64)
    pairs = []
    cuts = [(slice(None), slice(None)), (slice(1, None), slice(-1)), (slice(-1), slice(1, None))]
    for shift in itertools.product(*[cuts if step == 0 else cuts[:1] for step in steps]):
        a, b = near[tuple(cut[0] for cut in shift)], far[tuple(cut[1] for cut in shift)]
        both = (a > 0) & (b > 0)
        pairs.append(a[both].astype(np.int64) << 32 | b[both])
    return np.unique(np.concatenate(pairs))


def merge(counts: list[int], ends: list[tuple[int, int]], links: list[np.ndarray]) -> list[np.ndarray]:
    """For each chunk, the final label of each of its own."""
    starts = np.cumsum([0, *counts])
    a = np.concatenate([[0], *[(pairs >> 32) + starts[own] for (own, _), pairs in zip(ends, links)]])
    b = np.concatenate(
        [[0], *[(pairs & 0xFFFFFFFF) + starts[other] for (_, other), pairs in zip(ends, links)]]
    )
    graph = coo_matrix((np.ones(len(a), bool), (a, b)), shape=(starts[-1] + 1,) * 2)
    final = csgraph.connected_components(graph, directed=False)[1].astype(np.uint32)
    return [
        np.append(final[:1], final[start + 1:start + count + 1]) for start, count in zip(starts, counts)
    ]


def graph_for(array: zarr.Array) -> tuple[list[Box], list[Any], Any]:
    boxes = boxes_of(array)
    index = {place: number for number, place in enumerate(boxes)}
    labelled = [dask.delayed(label_chunk)(array, box) for box in boxes.values()]
    ends, links = [], []
    for place, steps in itertools.product(boxes, list(itertools.product((-1, 0, 1), repeat=3))[:13]):
        other = index.get(tuple(at + step for at, step in zip(place, steps)))
        if other is not None:
            ends.append((index[place], other))
            links.append(dask.delayed(link)(labelled[index[place]], labelled[other], steps))
    return list(boxes.values()), labelled, dask.delayed(merge)([chunk[1] for chunk in labelled], ends, links)


def paint(output: zarr.Array, box: Box, labelled: tuple[np.ndarray, int], final: np.ndarray) -> int:
    if labelled[1] > 0:
        output[box] = final.take(labelled[0])
    return int(final.max())


def dask_labels(source: str, target: str, threads: int) -> int:
    """Writes the labels and no table, and gives their count."""
    array = zarr.open(source, "r")
    output = create(target, array.shape, array.chunks[0], "u4")
    boxes, labelled, finals = graph_for(array)
    painted = [
        dask.delayed(paint)(output, box, labelled[index], finals[index]) for index, box in enumerate(boxes)
    ]
    return max(dask.compute(*painted, scheduler="threads", num_workers=threads))


def measure_chunk(labelled: tuple[np.ndarray, int], box: Box) -> np.ndarray:
    """Rows of area, three sums, three least and three greatest coordinates."""
    labels, count = labelled
    if count == 0:
        return np.zeros((0, 10))
    corner = np.array([part.start for part in box])
    flat = np.flatnonzero(labels)
    own = labels.ravel()[flat].astype(np.intp)
    area = np.bincount(own)[1:]
    sums = np.transpose([np.bincount(own, along)[1:] for along in np.unravel_index(flat, labels.shape)])
    bounds = np.array(
        [[(part.start, part.stop - 1) for part in found] for found in ndimage.find_objects(labels)]
    )
    return np.column_stack(
        [area, sums + area[:, None] * corner, bounds[..., 0] + corner, bounds[..., 1] + corner]
    )


def dask_table(source: str, threads: int) -> np.ndarray:
    boxes, labelled, finals = graph_for(zarr.open(source, "r"))
    measured = [dask.delayed(measure_chunk)(chunk, box) for chunk, box in zip(labelled, boxes)]
    rows, finals = dask.compute(measured, finals, scheduler="threads", num_workers=threads)
    owners = np.concatenate([final[1:] for final in finals])
    order = np.argsort(owners)
    rows, starts = np.concatenate(rows)[order], np.unique(owners[order], return_index=True)[1]
    totals = np.add.reduceat(rows[:, :4], starts)
    return np.column_stack(
        [
            totals[:, 0],
            totals[:, 1:] / totals[:, :1],
            np.minimum.reduceat(rows[:, 4:7], starts),
            np.maximum.reduceat(rows[:, 7:], starts),
        ]
    )


def dask_areas(source: str, threads: int) -> np.ndarray:
    return np.sort(dask_table(source, threads)[:, 0])


def same_components(ours: str, theirs: str) -> bool:
    a, b = zarr.open(ours, "r")["0"], zarr.open(theirs, "r")
    pairs = []
    for box in boxes_of(b).values():
        both = (a[box].astype(np.int64) << 32 | b[box]).ravel()
        pairs.append(np.unique(np.append(both[:1], both[1:][both[1:] != both[:-1]])))
    found = np.unique(np.concatenate(pairs))
    return len(found) == len(np.unique(found >> 32)) == len(np.unique(found & 0xFFFFFFFF))


def timed_labels(source: str, target: str, threads: int) -> Callable[[], object]:
    """Each turn writes to a new folder, so that none pays for removing the last."""
    turns = itertools.count()
    return lambda: dask_labels(source, f"{target}-{next(turns)}", threads)


def timed_table(source: str, threads: int) -> Callable[[], object]:
    return lambda: dask_table(source, threads)
