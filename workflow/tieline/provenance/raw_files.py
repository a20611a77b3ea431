"""The raw files that the paths and globs of a study name."""

import glob
import posixpath
import re
from collections.abc import Iterable
from pathlib import Path


def _natural(path: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", path)]


def raw_files(study: str, patterns: Iterable[str]) -> list[str]:
    """Matches are in natural order: run2 before run10. What matches nothing is kept, for its reader to report."""
    found = []
    for pattern in (pattern.replace("\\", "/") for pattern in patterns):
        folder, matches = Path("raw", study), [pattern]
        if not (folder / pattern).is_file():
            names = (Path(name) for name in glob.glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
            # ~$ starts the lock file of an open workbook.
            matches = sorted(
                (n.as_posix() for n in names if (folder / n).is_file() and not n.name.startswith("~$")),
                key=_natural,
            )
        found += [posixpath.normpath(f"raw/{study}/{match}") for match in matches or [pattern]]
    return list(dict.fromkeys(found))
