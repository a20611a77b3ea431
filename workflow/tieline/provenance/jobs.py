"""The jobs of one study. Each gets only the files and the keys that its results depend on."""

import glob
import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tieline import __version__
from tieline.checks.registry import CHECK_MODULES
from tieline.models.registry import MIXING_RULES
from tieline.provenance import layout
from tieline.provenance.code import code_of
from tieline.provenance.record import Record
from tieline.readers.standards import uses_constants
from tieline.study.consistency import source_model
from tieline.study.schema import Study, System


@dataclass(eq=False)
class Job:
    rule: str
    wildcards: dict[str, str]
    study_file: str
    settings: dict[str, Any]
    script: str
    modules: tuple[str, ...] = ()
    inputs: dict[str, list[str]] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    makers: dict[str, "Job"] = field(default_factory=dict)  # of the inputs that are results

    def __post_init__(self) -> None:
        self.name = layout.job_pattern(self.rule).format_map(self.wildcards)
        self.record_path = layout.record_pattern(self.rule).format_map(self.wildcards)
        patterns = layout.output_patterns(self.rule)
        self.outputs = {
            name: pattern.format_map(self.wildcards).rstrip("/") for name, pattern in patterns.items()
        }

    def reads(self, name: str, makers: Iterable["Job"], output: str | None = None) -> "Job":
        """Take the output of that name, or `output`, from each of `makers`. "record" is a job's record."""
        self.inputs[name] = []
        for maker in makers:
            path = maker.record_path if output == "record" else maker.outputs[output or name]
            self.inputs[name].append(path)
            self.makers[path] = maker
            self.origins |= maker.origins
        return self

    def blank_record(self) -> Record:
        code, origins = code_of(self.script, self.modules), dict(sorted(self.origins.items()))
        return Record(
            self.name,
            self.rule,
            self.study_file,
            self.settings,
            origins,
            __version__,
            code.files,
            code.libraries,
        )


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


class StudyJobs:
    """`jobs` lists each job after those that it reads from."""

    def __init__(self, name: str, file: str, study: Study) -> None:
        self.name, self.file, self.study = name, file, study
        self.jobs: list[Job] = []
        self._compositions: dict[str, list[Job]] = {}
        self._fits: dict[tuple[str, str], Job] = {}
        self._style = [layout.USER_STYLE] if Path(layout.USER_STYLE).is_file() else []
        self._components = {
            c: self._add("component", {"name": c, "entry": e.slice()}, component=c)
            for c, e in study.components.items()
        }
        self._checks: list[Job] = []
        constants = self._add("components", {}).reads("constants", self._components.values())
        self._curves = {name: self._calibration(name) for name in study.calibrations}
        self._points = {
            name: self._reduction(name, system)
            for name, system in study.systems.items()
            if system.runs or system.points
        }
        for system_name, system in study.systems.items():
            self._display(system_name, system)
        self._study_checks(constants)
        made = list(self.jobs)
        self._add("overview", study.slice("title", "note")).reads("records", made, "record")
        made = list(self.jobs)
        self._add("crate", study.slice("title", "note", "licence", "date")).reads("records", made, "record")

    def _add(self, rule: str, settings: dict[str, Any], script: str = "", **names: str) -> Job:
        wildcards = {"study": self.name} | {key: layout.folder_name(name) for key, name in names.items()}
        self.jobs.append(Job(rule, wildcards, self.file, settings, script or rule))
        return self.jobs[-1]

    def _constants(self, job: Job, components: Iterable[str]) -> Job:
        return job.reads("constants", [self._components[name] for name in components])

    def _calibration(self, name: str) -> Job:
        entry = self.study.calibrations[name]
        settings = {key: value for key, value in entry.slice().items() if key != "standards"}
        job = self._add("calibrate", {"name": name, "entry": settings}, calibration=name)
        job.inputs["standards"], job.origins = (
            raw_files(self.name, entry.standards),
            {f"calibration {name}": entry.origin},
        )
        self._constants(
            job, [entry.component or name] if uses_constants(job.inputs["standards"], entry) else []
        )
        figure = self._add("calibration_figure", {}, calibration=name)
        figure.reads("curve", [job]).reads("residuals", [job]).inputs["style"] = self._style
        return job

    def _curves_of(self, system: System) -> list[Job]:
        entries = self.study.calibrations.items() if system.peaks else []
        return [
            self._curves[name] for name, entry in entries if (entry.component or name) in system.components
        ]

    def _composition(self, name: str, system: System) -> Job:
        volatile = [c for c in system.components if not self.study.components[c].polymer]
        job = self._add(
            "compose", {"name": name, "components": volatile, "columns": system.columns}, system=name
        )
        job.inputs["peaks"], job.origins = (
            raw_files(self.name, system.peaks),
            {f"system {name}": system.origin},
        )
        return job.reads("curve", self._curves_of(system))

    def _reduction(self, name: str, system: System) -> Job:
        compositions = self._compositions[name] = [self._composition(name, system)] if system.peaks else []
        settings = {
            "name": name,
            "gas": self.study.gas_of(system),
            "system": system.slice("components", "columns", "exclude"),
            "monte_carlo": self.study.monte_carlo,
        }
        if system.runs:
            apparatus = self.study.apparatus.slice(
                "reservoir_volume", "cell_volume", "solvent_in_vapour", "uncertainties"
            )
            apparatus["uncertainties"] |= system.uncertainties.slice()
            settings["apparatus"] = apparatus
        else:
            settings["uncertainties"] = system.uncertainties.slice()
        job = self._add(
            "points", settings, "reduce_runs" if system.runs else "literature_points", system=name
        )
        job.inputs["tables"], job.origins = (
            raw_files(self.name, system.runs or system.points),
            {f"system {name}": system.origin},
        )
        return self._constants(job, system.components).reads("compositions", compositions)

    def _own_points(self, system: str) -> list[Job]:
        return [self._points[system]] if system in self._points else []

    def _fit(self, system_name: str, name: str) -> Job:
        if (system_name, name) in self._fits:
            return self._fits[system_name, name]
        system, points = self.study.systems[system_name], self._own_points(system_name)
        entry = system.models[name]
        sources = [
            self._fit(*source)
            for reference in entry.fixed_from
            if (source := source_model(self.study, reference))
        ]
        settings = {
            "system_name": system_name,
            "name": name,
            "model": entry.slice(),
            "isotherms": [] if points else system.isotherms,
        }
        job = self._fits[system_name, name] = self._add("fit", settings, system=system_name, model=name)
        job.modules = (MIXING_RULES[entry.mixing].module,)
        self._constants(job, system.components).reads("points", points).reads("sources", sources, "fit")
        return job.reads("errors", points if entry.objective == "weighted" else [])

    def _prediction(self, system_name: str, name: str) -> Job:
        system, fit = self.study.systems[system_name], self._fit(system_name, name)
        settings = {
            "model": system.models[name].slice("equation", "mixing"),
            "system": system.slice("components", "isotherms", "isobars", "up_to", "feeds"),
            "gas": self.study.gas_of(system),
        }
        job = self._add("curves", settings, system=system_name, model=name)
        job.modules = fit.modules
        return (
            self._constants(job, system.components)
            .reads("fit", [fit])
            .reads("points", self._own_points(system_name))
        )

    def _system_checks(self, name: str, system: System, fits: list[Job], curves: list[Job]) -> Job:
        points, compositions = self._own_points(name), self._compositions.get(name, [])
        settings = {
            "name": name,
            "gas": self.study.gas_of(system),
            "models": list(system.models),
            **self.study.slice("checks"),
        }
        if system.runs:
            settings["apparatus"] = self.study.apparatus.slice("replicate_tolerance")
            settings["uncertainties"] = (
                self.study.apparatus.uncertainties.slice() | system.uncertainties.slice()
            )
        job = self._constants(self._add("checks", settings, system=name), system.components)
        job.reads("points", points).reads("readings", points).reads("monte_carlo", points)
        job.reads("injections", compositions).reads("means", compositions).reads(
            "curve", self._curves_of(system)
        )
        job.modules = CHECK_MODULES["system"]
        self._checks.append(job)
        return job.reads("summary", fits).reads("deviations", fits).reads("henry", [] if points else curves)

    def _study_checks(self, constants: Job) -> None:
        job = self._add("study_checks", {"systems": list(self.study.systems), **self.study.slice("checks")})
        self._constants(job, self.study.components).reads("database", [constants]).reads(
            "curve", self._curves.values()
        )
        job.modules = CHECK_MODULES["study"]
        job.reads("checks", self._checks).reads("henry", self._checks)
        if self.study.strict:
            self._add("strict", {}).reads("checks", [job])

    def _display(self, name: str, system: System) -> None:
        curves = [self._prediction(name, model) for model in system.models]
        fits, points = [self._fit(name, model) for model in system.models], self._own_points(name)
        settings = {
            "name": name,
            "gas": self.study.gas_of(system),
            "note": self.study.note,
            "models": [{"name": model, "mixing": entry.mixing} for model, entry in system.models.items()],
        }
        checks = self._system_checks(name, system, fits, curves)
        for rule in ("tables", "figures"):
            job = self._constants(self._add(rule, settings, system=name), system.components)
            job.reads("points", points).reads("about", points).reads("budget", points).reads(
                "checks", [checks]
            ).reads("summary", fits)
            if rule == "tables":
                job.reads("fit", fits)
            else:
                job.reads("deviations", fits).reads("curves", curves).inputs["style"] = self._style
