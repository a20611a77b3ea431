"""Rules, and their jobs. A job gets only the files and the study keys that its results depend on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tieline import __version__
from tieline.provenance import layout
from tieline.provenance.code import code_of
from tieline.provenance.record import Record
from tieline.study.schema import Study


@dataclass(frozen=True, eq=False)
class Rule:
    """`wildcards` tell its jobs apart within a study. An output that ends in / is a folder.

    A `chore` makes no result, so its record stays with this machine and it runs whenever it is asked for.
    """

    name: str
    wildcards: str
    outputs: Mapping[str, str]
    chore: bool = False

    @property
    def job(self) -> str:
        return "{study}/" + self.name + self.wildcards

    @property
    def record(self) -> str:
        folder = layout.STATE + "/done/{study}" if self.chore else layout.RECORDS
        return f"{folder}/{self.name}{self.wildcards}.json"

    @property
    def log(self) -> str:
        return f"logs/{self.job}.log"


@dataclass(eq=False)
class Job:
    rule: Rule
    wildcards: dict[str, str]
    study_file: str
    settings: dict[str, Any]
    script: str
    modules: tuple[str, ...] = ()
    inputs: dict[str, list[str]] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    makers: dict[str, "Job"] = field(default_factory=dict)  # of the inputs that are results

    def __post_init__(self) -> None:
        self.name = self.rule.job.format_map(self.wildcards)
        self.record_path = self.rule.record.format_map(self.wildcards)
        patterns = self.rule.outputs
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
            self.rule.name,
            self.study_file,
            self.settings,
            origins,
            __version__,
            code.files,
            code.libraries,
        )


class StudyJobs:
    """The jobs of one study, to which each stage adds its own. A job comes after those that it reads from."""

    def __init__(self, name: str, file: str, study: Study) -> None:
        self.name, self.file, self.study = name, file, study
        self.by_name: dict[str, Job] = {}
        self.style = [layout.USER_STYLE] if Path(layout.USER_STYLE).is_file() else []

    def _wildcards(self, names: Mapping[str, str]) -> dict[str, str]:
        return {"study": self.name} | {key: layout.folder_name(name) for key, name in names.items()}

    def add(self, rule: Rule, settings: dict[str, Any], script: str = "", **names: str) -> Job:
        job = Job(rule, self._wildcards(names), self.file, settings, script or rule.name)
        self.by_name[job.name] = job
        return job

    def find(self, rule: Rule, **names: str) -> list[Job]:
        """The rule's job for these names, as a list of one or none."""
        job = self.by_name.get(rule.job.format_map(self._wildcards(names)))
        return [job] if job else []

    def of_models(self, rule: Rule, system: str) -> list[Job]:
        """The rule's job for each model of a system, in the study's order."""
        models = self.study.systems[system].models
        return [job for model in models for job in self.find(rule, system=system, model=model)]

    def of_systems(self, rule: Rule) -> list[Job]:
        return [job for system in self.study.systems for job in self.find(rule, system=system)]
