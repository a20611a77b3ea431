"""Removing the results of what has left a study."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def retire(paths: Iterable[str]) -> None:
    """Delete the files in order, then the folders that this empties. Files of the user's own stay."""
    for path in map(Path, paths):
        path.unlink(missing_ok=True)
        (path.parent / ".snakemake_timestamp").unlink(missing_ok=True)
        with suppress(OSError):
            for folder in path.parents[:-2]:
                if folder.exists():
                    folder.rmdir()
