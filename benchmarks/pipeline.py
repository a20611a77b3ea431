"""Whole runs against an empty Snakemake run, and a campaign against one a tenth its size.

    python benchmarks/pipeline.py [overhead] [scale]

docs/validation.md has the method.
"""

import contextlib
import io
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from campaign import write_campaign
from tieline.cli.main import main as tieline
from tieline.provenance.project import examples

SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores", "4"]
AT_MOST = {"study_over_empty": 12, "noop_over_empty": 1.5, "tenfold_time": 11, "tenfold_memory": 3}
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def project(folder, *studies):
    with contextlib.redirect_stdout(io.StringIO()):
        tieline(["init", str(folder), *(word for name in studies for word in ("--example", name))])
    return folder


def megabytes(pid):
    """Of a process and all below it. Where the system says so, a page that they share counts once."""
    total = 0
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in [process, *process.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                memory = member.memory_full_info()
                total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def run(folder, watch_memory=False):
    """Seconds, and peak megabytes."""
    with tempfile.TemporaryFile() as log:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(SNAKEMAKE, cwd=folder, stdout=log, stderr=log)
        while watch_memory and process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(0.2)
        if process.wait():
            log.seek(0)
            sys.exit(log.read().decode())
        return time.perf_counter() - start, peak


def clean_build(folder):
    for name in ("results", "logs", ".tieline", ".snakemake"):
        shutil.rmtree(folder / name, ignore_errors=True)
    return run(folder)[0]


def overhead(scratch):
    # Snakemake runs a rule without input as a job. With one whose input exists, it stops a second sooner.
    empty, idle = scratch / "empty", scratch / "idle"
    for folder, needed in ((empty, "[]"), (idle, '"Snakefile"')):
        folder.mkdir()
        (folder / "Snakefile").write_text(f"rule all:\n    input: {needed}\n")
    one, every = project(scratch / "one", "hydrogen-coc"), project(scratch / "every", *examples())
    # This also compiles the solver, which happens once for an installation.
    print(f"all_examples_s: {run(every)[0]:.1f}")
    seconds = {"empty": [], "idle": [], "noop": [], "study": []}
    for _ in range(3):  # in turn, so that a busy moment hits each alike
        for _ in range(3):
            seconds["empty"].append(run(empty)[0])
            seconds["idle"].append(run(idle)[0])
            seconds["noop"].append(run(every)[0])
        seconds["study"].append(clean_build(one))
    median = {name: statistics.median(times) for name, times in seconds.items()}
    print(*(f"{name}_s: {value:.2f}" for name, value in median.items()), sep="\n")
    return {f"{a}_over_{b}": median[a] / median[b] for b in ("empty", "idle") for a in ("study", "noop")}


def scale(scratch):
    measured = []
    for count in (10, 100):
        folder = project(scratch / f"campaign of {count}")
        write_campaign(folder, count)
        measured.append(run(folder, watch_memory=True))
        print(f"campaign_{count}_s: {measured[-1][0]:.1f}\ncampaign_{count}_mb: {measured[-1][1]:.0f}")
    (time_10, memory_10), (time_100, memory_100) = measured
    return {"tenfold_time": time_100 / time_10, "tenfold_memory": memory_100 / memory_10}


with tempfile.TemporaryDirectory() as scratch:
    for part in (overhead, scale):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            for name, figure in part(Path(scratch)).items():
                print(f"{name}: {figure:.2f}", flush=True)
                if figure > AT_MOST.get(name, figure):
                    print(f"  That is above the aim of {AT_MOST[name]}.")
