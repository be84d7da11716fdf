"""Serves the functions of one Python file to python.ts, a line of JSON at a time."""
import json
import math
import runpy
import sys
import time
import uuid
from pathlib import Path
from typing import Any, Callable

import numpy as np


def decode(item: dict[str, Any]) -> Any:
    if "$array" not in item:
        return item
    array = np.fromfile(item["$array"], item["dtype"]).reshape(item["shape"])
    Path(item["$array"]).unlink()
    return array


def encode(value: Any, folder: Path) -> Any:
    if isinstance(value, np.ndarray):
        if value.dtype == bool:
            value = value.astype(np.uint8)
        elif value.dtype.itemsize == 8:
            value = value.astype(np.float64)
        file = folder / uuid.uuid4().hex
        value.tofile(file)
        return {"$array": str(file), "dtype": value.dtype.name}
    if isinstance(value, dict):
        return {key: encode(item, folder) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [encode(item, folder) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"$float": json.dumps(value)}
    return value


def serve(functions: dict[str, Any], folder: Path) -> None:
    prepared: list[Callable[[], object]] = []
    for line in sys.stdin:
        request = json.loads(line, object_hook=decode)
        reply: Any = None
        if request["action"] == "call":
            reply = functions[request["name"]](*request["args"])
        elif request["action"] == "prepare":
            prepared.append(functions[request["name"]](*request["args"]))
            reply = len(prepared) - 1
        elif request["action"] == "time":
            start = time.perf_counter()
            prepared[request["work"]]()
            reply = (time.perf_counter() - start) * 1000
        else:
            prepared.clear()
        print(json.dumps(encode(reply, folder)), flush=True)


if __name__ == "__main__":
    serve(runpy.run_path(sys.argv[1]), Path(sys.argv[2]))
