"""Build a wheel and an sdist, install each in a new environment, and run every example with it.

python tests/installed.py [PYTHON_FOR_WHEEL [PYTHON_FOR_SDIST]]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from projects import ROOT
from tieline.provenance.project import examples

ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return done.stdout.strip()


with tempfile.TemporaryDirectory() as scratch:
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch, folder=ROOT)
    for pattern, python in zip(
        ("*.whl", "*.tar.gz"), [*sys.argv[1:], sys.executable, sys.executable], strict=False
    ):
        (package,) = Path(scratch).glob(pattern)
        folder = Path(scratch, f"from {package.suffix[1:]}")
        folder.mkdir()
        run(python, "-m", "venv", "venv", folder=folder)
        programs = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
        run(programs / "python", "-m", "pip", "install", package, folder=folder)
        run(programs / "tieline", "init", "lab", *(f"--example={name}" for name in examples()), folder=folder)
        run(programs / "snakemake", "--cores", "4", folder=folder / "lab")
        verdict = run(programs / "tieline", "verify", folder=folder / "lab")
        reports = sorted(path.parent.name for path in folder.glob("lab/results/*/report.html"))
        if reports != examples():
            sys.exit(f"{package.name} made reports only for {reports}.")
        version = run(programs / "python", "--version", folder=folder)
        print(f"{package.name}, {version}: {len(reports)} studies. {verdict}", flush=True)
