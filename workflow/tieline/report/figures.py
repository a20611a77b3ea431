"""Which figures a system gets."""

from tieline.regression.boiling.isobar import at_pressure
from tieline.report.budget import main_budget
from tieline.report.budget_figure import budget_figure
from tieline.report.canvas import Canvas
from tieline.report.deviation_figure import deviation_figure
from tieline.report.estimate_figure import estimate_figures
from tieline.report.k_factor_figure import k_factor_figures
from tieline.report.phase_diagrams import phase_diagrams
from tieline.report.surface_diagrams import boiling_curves, surface_deviations
from tieline.report.surface_maps import surface_maps
from tieline.report.system import SystemResults


def system_figures(system: SystemResults) -> list[Canvas]:
    # The surfaces' own figures show every point, unless some are at another pressure.
    only_surfaces = (
        bool(system.surfaces)
        and not system.models
        and at_pressure(system.data, system.surfaces[0].model.P).all()
    )
    figures = [] if only_surfaces else list(phase_diagrams(system))
    if system.models and system.points:
        figures.append(deviation_figure(system))
    figures += [*k_factor_figures(system), *estimate_figures(system)]
    if system.surfaces:
        suffix = "" if only_surfaces else "-surfaces"
        figures += [boiling_curves(system, f"t-x-y{suffix}"), *surface_maps(system)]
        figures += [surface_deviations(system, f"deviations{suffix}")] if system.points else []
    if budget := main_budget(system):
        figures.append(budget_figure(system, budget))
    return figures
