"""The amount in a standard."""

import math
from collections.abc import Sequence

from tieline.components.component import Component
from tieline.errors import InputError, study_error
from tieline.models.peng_robinson import gas_compressibility, is_condensed, pure_constants
from tieline.readers.standards import Standard
from tieline.study.calibration_entry import Calibration
from tieline.units import R


def standard_amount(standard: Standard, name: str, entry: Calibration, component: Component) -> float:
    """In mol: y PV/(ZRT) for a gas loop, and ρV/M for a liquid. For a relative curve, the mole fraction."""
    value = {key: reading.value for key, reading in standard.readings.items()}
    if standard.kind in ("amount", "relative"):
        return value["amount" if standard.kind == "amount" else "mole_fraction"]
    if standard.kind == "liquid":
        density = value.get("density") or (entry.density.value if entry.density else component.density)
        if density is None:
            raise study_error(
                ("calibrations", name),
                "liquid standards need a density.",
                "Add a density column, or a density here or to the component.",
            )
        return density * value["V"] / component.require("M")
    T, P, pure = value["T"], value["P"], pure_constants([component])
    fraction = value.get("mole_fraction", 1.0)
    if P * fraction == 0:
        return 0.0
    if is_condensed(pure, T, P * fraction):
        message = f"{component.name} is a liquid at {T:g} K and {P * fraction:g} bar."
        raise InputError(standard.readings["P"].problem(message, "Check T, P and their units."))
    volume = value["V"] if "V" in value or not entry.loop_volume else entry.loop_volume.value
    # The diluent of a gas mixture is unknown, so Z is the component's own at its partial pressure.
    return fraction * P * volume / (float(gas_compressibility(pure, T, P * fraction, [1.0])) * R * T)


def standard_u(standard: Standard, amount: float) -> float | None:
    """The uncertainty of an amount from its row's u(...) columns. It is a product of powers ±1 of its readings."""
    stated = [reading for reading in standard.readings.values() if reading.u is not None]
    if not stated or standard.kind in ("amount", "relative"):
        return stated[0].u if stated else None
    return amount * math.hypot(*((reading.u or 0) / reading.value for reading in stated if reading.value))


def shared_error(standards: Sequence[Standard], entry: Calibration, component: Component) -> float:
    """The relative u of a loop volume or density that scales all standards alike, and so never shows as scatter."""
    if (
        all(standard.kind == "gas loop" and "V" not in standard.readings for standard in standards)
        and entry.loop_volume
    ):
        return (entry.loop_volume.u or 0) / entry.loop_volume.value
    if all(standard.kind == "liquid" and "density" not in standard.readings for standard in standards):
        u, value = (
            (entry.density.u, entry.density.value)
            if entry.density
            else (component.u_density, component.density)
        )
        return (u or 0) / (value or 1)
    return 0.0
