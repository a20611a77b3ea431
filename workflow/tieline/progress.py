"""Lines that show that a long step is alive, and how far it has come. A short step says nothing."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
EVERY = 10.0  # seconds
_steps: list[str] = []


def counting(items: Sequence[Item], noun: str) -> Iterator[Item]:
    """The items. Meanwhile a heartbeat says "point 3 of 45"."""
    depth = len(_steps)
    try:
        for number, item in enumerate(items, 1):
            _steps[depth:] = [f"{noun} {number} of {len(items)}"]
            yield item
    finally:
        del _steps[depth:]


@contextmanager
def heartbeat(what: str) -> Iterator[None]:
    start, done = time.monotonic(), threading.Event()

    def beat() -> None:
        while not done.wait(EVERY):
            facts = ", ".join([*_steps, f"{time.monotonic() - start:.0f} s so far"])
            print(f"{what}: {facts}", file=sys.stderr, flush=True)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
