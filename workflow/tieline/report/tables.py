"""Writing a system's display tables."""

from collections.abc import Sequence
from pathlib import Path

from tieline.regression.parameters import Value
from tieline.regression.ranking import ranking
from tieline.report.budget import budget_table, main_budget
from tieline.report.data_table import data_table
from tieline.report.markup import DisplayTable
from tieline.report.model_tables import comparison_table, parameter_table
from tieline.report.system import SystemResults
from tieline.tables.output import write_table, write_text


def write_tables(folder: str, system: SystemResults, parameters: Sequence[Sequence[Value]]) -> None:
    files: dict[str, list[DisplayTable]] = {}
    if system.points:
        files["data"] = [data_table(system)]
    if budget := main_budget(system):
        files["budget"] = [budget_table(system, budget)]
    if system.models:
        files["models"] = [
            *([comparison_table(system)] if system.points else []),
            parameter_table(system, parameters),
        ]
    if system.models and system.points:
        write_table(Path(folder, "ranking.csv"), ranking(system.summaries))
    for name, tables in files.items():
        write_text(Path(folder, f"{name}.md"), "\n".join(table.markdown() for table in tables))
        write_text(Path(folder, f"{name}.tex"), "\n".join(table.latex() for table in tables))
