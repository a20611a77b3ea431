"""Where every file of a project lies. Paths are relative to the project, with forward slashes."""

import re
from collections.abc import Mapping

STUDIES = "config/studies"
USER_STYLE = "config/style.mplstyle"
STATE = ".tieline"  # this machine's own notes; safe to delete
CHANGES = "logs/changes.csv"

_STUDY = "results/{study}"
_SYSTEM = _STUDY + "/{system}"
_MODEL = _SYSTEM + "/models/{model}"
_CURVE = _STUDY + "/calibrations/{calibration}"
_DATA = _STUDY + "/.provenance/data"
RECORDS = _STUDY + "/.provenance/records"

# For each rule: what tells its jobs apart within a study, and its results. A path that ends in / is a folder.
_RULES: dict[str, tuple[str, dict[str, str]]] = {
    "component": ("/{component}", {"constants": _DATA + "/components/{component}.json"}),
    "components": ("", {"table": _STUDY + "/components.csv", "database": _DATA + "/database.json"}),
    "calibrate": (
        "/{calibration}",
        {
            "coefficients": _CURVE + "/coefficients.csv",
            "residuals": _CURVE + "/residuals.csv",
            "statistics": _CURVE + "/statistics.csv",
            "candidates": _CURVE + "/candidates.csv",
            "curve": _DATA + "/calibrations/{calibration}.json",
        },
    ),
    "calibration_figure": ("/{calibration}", {"figures": _CURVE + "/figures/"}),
    "compose": (
        "/{system}",
        {
            "injections": _SYSTEM + "/injections.csv",
            "means": _SYSTEM + "/compositions.csv",
            "compositions": _DATA + "/systems/{system}/compositions.json",
        },
    ),
    "points": (
        "/{system}",
        {
            "points": _SYSTEM + "/points.csv",
            "budget": _SYSTEM + "/budget.csv",
            "monte_carlo": _SYSTEM + "/monte_carlo.csv",
            "readings": _DATA + "/systems/{system}/readings.json",
            "trace": _DATA + "/systems/{system}/trace.json",
            "errors": _DATA + "/systems/{system}/errors.json",
            "about": _DATA + "/systems/{system}/about.json",
        },
    ),
    "fit": (
        "/{system}/{model}",
        {
            "parameters": _MODEL + "/parameters.csv",
            "correlations": _MODEL + "/correlations.csv",
            "deviations": _MODEL + "/deviations.csv",
            "summary": _MODEL + "/summary.csv",
            "fit": _DATA + "/systems/{system}/models/{model}.json",
        },
    ),
    "curves": ("/{system}/{model}", {"curves": _MODEL + "/curves.csv", "henry": _MODEL + "/henry.csv"}),
    "checks": (
        "/{system}",
        {"checks": _SYSTEM + "/checks.csv", "henry": _DATA + "/systems/{system}/henry.json"},
    ),
    "study_checks": ("", {"checks": _STUDY + "/checks.csv"}),
    "strict": ("", {}),
    "tables": ("/{system}", {"tables": _SYSTEM + "/tables/"}),
    "figures": ("/{system}", {"figures": _SYSTEM + "/figures/"}),
    "overview": ("", {"page": _STUDY + "/README.md"}),
    "crate": ("", {"crate": "crates/{study}.zip"}),
    "retire": ("", {}),
    "broken_study": ("", {}),
}
# These make no result, so their records stay with this machine and they run whenever they are asked for.
CHORES = ("crate", "retire", "broken_study")


def job_pattern(rule: str) -> str:
    return "{study}/" + rule + _RULES[rule][0]


def output_patterns(rule: str) -> Mapping[str, str]:
    return _RULES[rule][1]


def record_pattern(rule: str) -> str:
    return (STATE + "/done/{study}" if rule in CHORES else RECORDS) + f"/{rule}{_RULES[rule][0]}.json"


def log_pattern(rule: str) -> str:
    return f"logs/{job_pattern(rule)}.log"


def folder_name(name: str) -> str:
    """A user's name as a file name that every system accepts. Other characters become %XX, as in a URL."""
    return re.sub(
        r"[^\w ,.+()=-]|^[. ]|[. ]$", lambda match: "".join(f"%{b:02X}" for b in match[0].encode()), name
    )
