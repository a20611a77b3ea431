"""Each point's uncertainty, split by source."""

import numpy as np
from matplotlib.patches import Patch

from tieline.report.budget import Shares
from tieline.report.canvas import Canvas, colour, new_canvas, text
from tieline.report.system import SystemResults

HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----")
MOST_LABELS = 30


def budget_figure(system: SystemResults, budget: Shares) -> Canvas:
    caption = (
        f"Relative standard uncertainty of {budget.quantity} in {system.mixture}. Each bar is split by the sources' "
        f"shares of the variance. {budget.advice}"
    )
    canvas = new_canvas("budget", caption, [], stacked=(2.6,))
    axes, at, bottom = canvas.panels[0], np.arange(len(budget.points)), np.zeros(len(budget.points))
    for k, source in enumerate(budget.sources):
        height = np.nan_to_num(budget.relative) * budget.shares[:, k] / 100
        axes.bar(
            at, height, bottom=bottom, facecolor=colour(k), edgecolor="white", hatch=HATCHES[k], linewidth=0
        )
        canvas.keys[source] = Patch(facecolor=colour(k), edgecolor="white", hatch=HATCHES[k], linewidth=0)
        bottom += height
    every = -(-len(at) // MOST_LABELS)
    axes.set_xticks(at[::every], [text(point) for point in budget.points[::every]], rotation=90, fontsize=6.5)
    axes.tick_params(axis="x", length=0)
    axes.set(
        xlim=(-0.8, len(at) - 0.2),
        ylim=(0, 1.08 * bottom.max() or 1),
        ylabel=f"$u$({text(budget.quantity)}) / %",
    )
    return canvas
