"""Where this installation keeps its files: in a checkout, or inside the installed package."""

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# The folder that has Snakefile, workflow/rules, scripts, envs and the example studies.
BUNDLE = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parent.parent
SNAKEFILE = str(BUNDLE / "Snakefile")


@cache
def cache_folder(subpackage: str) -> Path:
    """A folder for machine code, named after all the source that can end up in it.

    numba checks only the file that defines a function, so after an edit to a function that it calls,
    it would go on running the old code.
    """
    digest = hashlib.sha256()
    shared = [PACKAGE / "units.py", PACKAGE / "models" / "compiled.py"]
    for path in [*shared, *sorted((PACKAGE / subpackage).rglob("*.py"))]:
        digest.update(path.read_bytes())
    return cached(f"{subpackage}-{digest.hexdigest()[:16]}")


def cached(name: str) -> Path:
    """A folder for what is slow to make and safe to delete."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    folder = Path(home, "tieline", name)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    # A home folder may be read-only, as on some clusters. The project's own folder then serves.
    return folder if os.access(folder, os.W_OK) else Path(".tieline", folder.name).resolve()
