"""Writing a system's points, with what later jobs and audits need to know of them."""

from collections.abc import Mapping, Sequence

from tieline.components.component import Component
from tieline.reduction.point import Point
from tieline.reduction.points_table import budgets_of, check_exclusions, points_table
from tieline.tables.output import write_json, write_table
from tieline.traced.storage import store


def write_points(
    paths: Mapping[str, str],
    points: Sequence[Point],
    components: Sequence[Component],
    system: str,
    exclude: Mapping[str, str],
    notes: list[str],
) -> list[str]:
    """Returns a warning for each point that failed."""
    check_exclusions([point.name for point in points], exclude, ("systems", system, "exclude"))
    budgets = budgets_of(points)
    rows = points_table(points, budgets, components, exclude)
    write_table(paths["points"], rows)
    write_json(paths["trace"], store({point.name: point.cells for point in points}), indent=None)
    errors = {
        point: {
            column: {" | ".join(error): u for error, u in budget.contributions.items()}
            for column, budget in row.items()
        }
        for point, row in budgets.items()
    }
    write_json(paths["errors"], errors, indent=None)
    unstated = sorted(
        {source for row in budgets.values() for budget in row.values() for source in budget.unstated}
    )
    write_json(paths["about"], {"notes": notes, "unstated": unstated})
    return [
        f"{row['point']} failed, and is in no fit: {row['reason']}."
        for row in rows
        if row["status"] == "failed"
    ]
