"""How far each phase's surface lies from the points' temperatures."""

from typing import Any

import numpy as np

from tieline.arrays import Array
from tieline.regression.boiling.fit import FittedSurfaces
from tieline.regression.boiling.isobar import at_pressure, counted, fractions
from tieline.regression.boiling.model import SurfaceModel
from tieline.regression.measurements import Measurements
from tieline.regression.parameters import NOT_DETERMINED
from tieline.surfaces.equations import PHASES
from tieline.units import ICE_POINT

# A surface gives neither P nor y. Their columns stay, empty, so that all models' tables can be stacked.
SUMMARY_COLUMNS = (
    *("T [K]", "phase", "points", "failed", "objective", "AAD_P [%]", "AAD_y x100", "RMSD_P [%]"),
    *("APE [%]", "RMS_T [K]", "AAD_T [K]", "max_dT [K]", "RMS_T_left_out [K]"),
)


def deviation_columns(model: SurfaceModel) -> list[str]:
    return [
        *("point", "T [K]", "P [bar]", "P_calc [bar]", *(f"y_calc_{c}" for c in model.components), "status"),
        *(f"{quantity}_{phase} [K]" for quantity in ("T_calc", "dT") for phase in PHASES),
    ]


def temperatures(model: SurfaceModel, data: Measurements) -> dict[str, Array]:
    """By phase. NaN where a point lacks that phase, or is at another pressure."""
    return {
        phase: np.where(at_pressure(data, model.P), surface.T(fractions(data, phase)), np.nan)
        for phase, surface in model.surfaces.items()
    }


def deviation_rows(model: SurfaceModel, data: Measurements) -> list[dict[str, Any]]:
    found, status = temperatures(model, data), np.where(data.status == "failed", "failed-point", data.status)
    status[(status == "ok") & ~at_pressure(data, model.P)] = "other-pressure"
    for phase, T in found.items():
        status[counted(data, phase, model.P) & np.isnan(T)] = NOT_DETERMINED
    return [
        {"point": data.names[k], "T [K]": data.T[k], "P [bar]": data.P[k], "status": status[k]}
        | {f"T_calc_{phase} [K]": T[k] for phase, T in found.items()}
        | {f"dT_{phase} [K]": T[k] - data.T[k] for phase, T in found.items()}
        for k in range(len(data))
    ]


def average_percent_error(T: Array, dT: Array) -> float | None:
    """APE = 100/N Σ |t_calc − t|/t, with t in °C as in the paper. It has no meaning at or below 0 °C."""
    return float(100 * np.mean(abs(dT) / (T - ICE_POINT))) if (T > ICE_POINT).all() else None


def summary_rows(fitted: FittedSurfaces, data: Measurements) -> list[dict[str, Any]]:
    """A row for each phase. A failed point is one that needs a parameter which is not determined."""
    rows = []
    for phase, T in temperatures(fitted.model, data).items():
        members = counted(data, phase, fitted.model.P)
        solved = members & np.isfinite(T)
        row: dict[str, Any] = {
            "phase": phase,
            "points": int(members.sum()),
            "failed": int((members & ~solved).sum()),
        }
        if solved.any():
            dT = T[solved] - data.T[solved]
            left_out = fitted.left_out[phase][solved] if phase in fitted.left_out else dT
            row |= {
                "objective": float(dT @ dT),
                "APE [%]": average_percent_error(data.T[solved], dT),
                "RMS_T [K]": float(np.mean(dT**2) ** 0.5),
                "AAD_T [K]": float(abs(dT).mean()),
                "max_dT [K]": float(abs(dT).max()),
                "RMS_T_left_out [K]": float(np.mean(left_out**2) ** 0.5),
            }
        rows.append(row)
    return rows
