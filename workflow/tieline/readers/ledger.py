"""The ledger of runs: one row for each equilibrium point."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.readers.intake import Intake
from tieline.tables.table import Reading, Table

RESERVOIR_COLUMNS = ("T_reservoir", "P_reservoir_before", "P_reservoir_after")


@dataclass(frozen=True)
class Charge:
    """Gas let from the reservoir into the cell."""

    T: Reading
    before: Reading
    after: Reading


@dataclass(frozen=True)
class Run:
    point: str
    file: str
    line: int
    loading: str
    series: str
    T: Reading
    P: Reading
    masses: dict[str, Reading]
    V_liquid: Reading | None
    charge: Charge | None


def _parse(table: Table, intake: Intake, liquids: Sequence[str]) -> list[Run]:
    # Without a reservoir, the ledger only gives T and P of sampled phases.
    decay = any(map(table.has, RESERVOIR_COLUMNS))
    table.check_components("m_", liquids)
    names, loadings, series = intake.point_names(table), table.texts("loading", decay), table.texts("series")
    Ts, Ps = (table.readings(name, True, "positive") for name in ("T", "P"))
    masses = {name: table.readings(f"m_{name}", decay, "zero") for name in liquids}
    volumes = table.readings("V_liquid", least="positive")
    reservoir = [table.readings(name, decay, "positive") for name in RESERVOIR_COLUMNS]
    runs = []
    for k, row in enumerate(table.rows):
        T, P, (T_reservoir, before, after) = Ts[k], Ps[k], (column[k] for column in reservoir)
        if before and after and after.value > before.value:
            remedy = "The reservoir can only lose gas. Are the two columns swapped?"
            table.problems.add(after.problem(f"{after.text} is above the {before.text} before it.", remedy))
        weighed = {name: mass for name, column in masses.items() if (mass := column[k])}
        if decay and len(weighed) == len(liquids) and not any(mass.value for mass in weighed.values()):
            table.report(
                "every mass is zero.", "Give the masses of liquid in the cell on every row.", row.line
            )
        if T and P:
            charge = Charge(T_reservoir, before, after) if T_reservoir and before and after else None
            runs.append(
                Run(names[k], table.file, row.line, loadings[k], series[k], T, P, weighed, volumes[k], charge)
            )
    return runs


def read_ledger(paths: Iterable[str], liquids: Sequence[str], intake: Intake) -> list[Run]:
    """`liquids` are the components that are weighed into the cell: all but the gas."""
    return intake.read(paths, lambda table: _parse(table, intake, liquids))
