"""What the Snakefile needs from the plan.

Snakemake judges a result by time stamps and by notes in .snakemake/. Tieline judges it by content, from its
provenance record, and passes the verdict on. A job that is current gets only `ancient` inputs, which never
cause a rerun. A job that is not gets an input that is newer than its results: the folder with its order.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from snakemake.io import ancient, directory, report
from snakemake.settings.enums import RerunTrigger

from tieline.cli.messages import LOCKED, after_failure, after_success, say
from tieline.errors import InputError, Problem, nearest
from tieline.installation import cache_folder
from tieline.provenance import changes, layout
from tieline.provenance.code import script_path
from tieline.provenance.jobs import Job
from tieline.provenance.plan import Plan
from tieline.provenance.running import ERROR, ORDER
from tieline.provenance.stages.registry import RULES
from tieline.provenance.stages.upkeep import RETIRE
from tieline.tables.output import write_text

CONFIG = "config/config.yaml"
ORDERS = Path(layout.STATE, "orders")
_IN_REPORT = {"figures": "{name}.svg", "tables": "{name}.md"}


def _wanted_studies(config: Mapping[str, Any]) -> list[str]:
    for key in config:
        if key != "studies":
            raise InputError(Problem(f'there is no setting "{key}".', nearest(str(key), ["studies"]), CONFIG))
    studies = config.get("studies") or []
    return [str(name) for name in (studies if isinstance(studies, list) else str(studies).split(","))]


def _can_be_declared(path: str, job: Job) -> bool:
    """Snakemake stops at a missing input, and fails a job whose input is dated in the future.

    A missing raw file is left for its job to report, which holds up nothing else. An instrument's clock or a zip
    file from another time zone can give such dates: a result gets today's, and a raw file is never touched.
    """
    future = Path(path).exists() and Path(path).stat().st_mtime > time.time()
    if future and path in job.makers:
        os.utime(path)
    return path in job.makers or (Path(path).is_file() and not future)


class Bridge:
    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self.workflow, self.python = workflow, sys.executable
        try:
            self.wanted = _wanted_studies(config)
            self.plan = Plan(self.wanted)
            self.jobs = dict(self.plan.jobs)
            for study, paths in self.plan.orphans.items():
                job = Job(RETIRE, {"study": study}, "", {"paths": paths}, "retire")
                self.jobs[job.name] = job
            self.orders = {name: self._write_order(job) for name, job in self.jobs.items()}
        except InputError as error:
            sys.exit(str(error))
        except OSError as error:
            sys.exit(f"{error}.\nCheck the disk's free space and permissions, then run again.")
        if not self.plan.studies:
            say(
                f"There is no study yet. Put one in {layout.STUDIES}/, or try: tieline init . --example hydrogen-coc"
            )
        if (
            workflow.is_main_process
            and "--unlock" not in sys.argv
            and any(Path(".snakemake/locks").glob("*"))
        ):
            say(LOCKED)

    def _write_order(self, job: Job) -> str:
        """Named after its content, so that a second Snakemake never changes the order of a running job."""
        log = job.rule.log.format_map(job.wildcards)
        order = {
            "inputs": job.inputs,
            "outputs": job.outputs,
            "log": log,
            "record_path": job.record_path,
            "record": asdict(job.blank_record()),
        }
        text = json.dumps(order)
        folder = ORDERS / hashlib.sha256(text.encode()).hexdigest()[:20]
        if not (folder / ORDER).exists():
            write_text(folder / ORDER, text)
        if self.plan.outdated(job):
            # A folder has no checksum by which Snakemake could decide that it has not really changed.
            os.utime(folder)
            if Path(job.record_path).exists():
                os.utime(job.record_path, (1, 1))  # in case the results come from a clock that was ahead
        return folder.as_posix()

    def targets(self, crates: bool = False) -> list[str]:
        rules = ("crate", "broken_study") if crates else ("overview", "retire", "broken_study")
        return [job.record_path for job in self.jobs.values() if job.rule.name in rules]

    def inputs(self, rule: str) -> Callable[[Any], dict[str, Any]]:
        def of_job(wildcards: Any) -> dict[str, Any]:
            name = RULES[rule].job.format_map(dict(wildcards.items()))
            if name not in self.jobs:
                sys.exit(
                    str(
                        self.plan.broken.get(wildcards.study)
                        or f"No study asks for {name}. {nearest(name, self.jobs)}"
                    )
                )
            job, settings = self.jobs[name], self.workflow.dag_settings
            # Set here, since Snakemake has no settings for its graph until it has read the Snakefile.
            settings.rerun_triggers, settings.force_incomplete = frozenset({RerunTrigger.MTIME}), True
            forced = settings.forcerun or settings.forcetargets
            mark = str if forced or self.plan.outdated(job) else ancient
            named = {
                key: [mark(p) for p in paths if _can_be_declared(p, job)] for key, paths in job.inputs.items()
            }
            return named | {"order": mark(self.orders[name])}

        return of_job

    def outputs(self, rule: str) -> dict[str, Any]:
        outputs: dict[str, Any] = {"record": RULES[rule].record}
        for name, pattern in RULES[rule].outputs.items():
            outputs[name] = directory(pattern.rstrip("/")) if pattern.endswith("/") else pattern
            if ".provenance" not in pattern and not RULES[rule].chore:
                place = RULES[rule].wildcards.lstrip("/") or "study"
                patterns = [_IN_REPORT[name]] if name in _IN_REPORT else []
                outputs[name] = report(
                    outputs[name], category="{study}", subcategory=place, patterns=patterns
                )
        return outputs

    def log(self, rule: str) -> str:
        return RULES[rule].log

    def command(self, rule: str) -> Callable[[Any], list[str]]:
        """Snakemake's `script:` is not used: it fails when the interpreter's path has a space."""

        def of_job(wildcards: Any) -> list[str]:
            name = RULES[rule].job.format_map(dict(wildcards.items()))
            return [self.python, str(script_path(self.jobs[name].script)), self.orders[name]]

        return of_job

    def start(self) -> None:
        changes.remember()
        for folder in ORDERS.iterdir():
            (folder / ERROR).unlink(missing_ok=True)
            if not self.wanted and folder.as_posix() not in self.orders.values():
                shutil.rmtree(folder, ignore_errors=True)
        solving = any(
            job.rule.name in ("fit", "curves") and self.plan.outdated(job) for job in self.jobs.values()
        )
        if solving and not any(cache_folder("equilibrium").glob("*/*.nbi")):
            # Here and once, or else every fit that starts would compile it for itself.
            say("Compiling the equilibrium solver. This takes about a minute, once for each version.")
            subprocess.run([self.python, "-c", "import tieline.equilibrium.batch"], check=False)

    def succeed(self) -> None:
        say(after_success(Plan(self.wanted), changes.compare()))

    def fail(self) -> None:
        errors = [
            path.read_text(encoding="utf-8")
            for order in self.orders.values()
            if (path := Path(order, ERROR)).exists()
        ]
        say(after_failure(Plan(self.wanted), errors))
