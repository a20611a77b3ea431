"""The ledger of runs: one row for each equilibrium point."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.readers.intake import Intake
from tieline.tables.reading import Reading
from tieline.tables.table import Table

RESERVOIR_COLUMNS = ("T_reservoir", "P_reservoir_before", "P_reservoir_after")
# In a view cell, the phase that fills the cell, or the transition that was seen.
BULK_PHASES = {
    **dict.fromkeys(("", "liquid", "bubble", "bubble point", "bp"), "x"),
    **dict.fromkeys(("vapour", "vapor", "dew", "dew point", "dp"), "y"),
}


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
    bulk: str = ""  # in a view cell, "x" or "y": the composition that the masses give


def _bulk_phases(table: Table) -> list[str]:
    if table.has("V_liquid"):
        table.remarks.append(f"{table.file}: V_liquid is not used, since one phase fills a view cell.")
    phases = table.texts("phase", required=table.has("phase"))
    for row, phase in zip(table.rows, phases, strict=True):
        if phase.casefold() not in BULK_PHASES:
            remedy = 'Write bubble or dew. Start the row with "#" if it is another kind of transition.'
            table.report(f'"{phase}" is neither a bubble nor a dew point.', remedy, row.line, "phase")
    return [BULK_PHASES.get(phase.casefold(), "x") for phase in phases]


def _parse(table: Table, intake: Intake, liquids: Sequence[str], mixture: Sequence[str]) -> list[Run]:
    # Without a reservoir, the ledger gives T and P of sampled phases, or of a weighed mixture in a view cell.
    decay = any(map(table.has, RESERVOIR_COLUMNS))
    synthetic = not decay and bool(mixture) and all(table.has(f"m_{n}") for n in mixture if n not in liquids)
    weighs = mixture if synthetic else liquids
    table.check_components("m_", weighs)
    bulk = _bulk_phases(table) if synthetic else [""] * len(table.rows)
    names, loadings, series = intake.point_names(table), table.texts("loading", decay), table.texts("series")
    Ts, Ps = (table.readings(name, True, "positive") for name in ("T", "P"))
    masses = {name: table.readings(f"m_{name}", decay or synthetic, "zero") for name in weighs}
    volumes = table.readings("V_liquid", least="positive")
    reservoir = [table.readings(name, decay, "positive") for name in RESERVOIR_COLUMNS]
    runs = []
    for k, row in enumerate(table.rows):
        T, P, (T_reservoir, before, after) = Ts[k], Ps[k], (column[k] for column in reservoir)
        if before and after and after.value > before.value:
            remedy = "The reservoir can only lose gas. Are the two columns swapped?"
            table.report(
                f"{after.text} is above the {before.text} before it.", remedy, row.line, after.column
            )
        weighed = {name: mass for name, column in masses.items() if (mass := column[k])}
        if (
            (decay or synthetic)
            and len(weighed) == len(weighs)
            and not any(mass.value for mass in weighed.values())
        ):
            table.report("every mass is zero.", "Give the masses in the cell on every row.", row.line)
        if T and P:
            charge = Charge(T_reservoir, before, after) if T_reservoir and before and after else None
            runs.append(
                Run(
                    names[k],
                    table.file,
                    row.line,
                    loadings[k],
                    series[k],
                    T,
                    P,
                    weighed,
                    volumes[k],
                    charge,
                    bulk[k],
                )
            )
    return runs


def read_ledger(
    paths: Iterable[str], liquids: Sequence[str], intake: Intake, mixture: Sequence[str] = ()
) -> list[Run]:
    """`liquids` are all components but the gas. `mixture` is all of them, if no phase is sampled."""
    runs: list[Run] = []
    for path in paths:
        runs += intake.read(
            [path], lambda table: _parse(table, intake, liquids, mixture), ("T", "P"), liquids
        )
        if intake.is_full(len(runs), str(path)):
            return []
    return runs
