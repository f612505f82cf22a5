"""The peer's side of runPeer in bench/tools.js."""
import sys
import time
from typing import Callable, TypeVar

import numpy as np
from numpy.typing import ArrayLike

Result = TypeVar("Result")
case: str = sys.argv[1]


def read(name: str) -> np.ndarray:
    return np.fromfile(f"{name}.in")


def write(name: str, values: ArrayLike) -> None:
    np.asarray(values, dtype=float).tofile(f"{name}.out")


def timed(work: Callable[[], Result]) -> Result:
    """The fastest of up to three runs, within about two seconds."""
    seconds: list[float] = []
    while len(seconds) < 3 and sum(seconds) < 2:
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    write("seconds", [min(seconds)])
    return result
