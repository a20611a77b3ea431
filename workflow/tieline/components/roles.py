"""Which component of a system is the gas."""

from collections.abc import Sequence

from tieline.components.component import Component

PERMANENT_GAS = 373.15  # K: a component with a lower critical temperature is taken for the dissolved gas


def choose_gas(given: str | None, components: Sequence[Component]) -> str | None:
    """The component whose solubility S is reported, if there is one."""
    volatile = [component for component in components if not component.polymer]
    if given or len(volatile) == 1:
        return given or volatile[0].name
    light = [(c.Tc, c.name) for c in volatile if c.Tc and c.Tc < PERMANENT_GAS]
    return min(light)[1] if light else None


def light_component(given: str | None, components: Sequence[Component]) -> int:
    """The component along whose fraction curves are drawn: the gas, or else the first that is volatile."""
    gas = choose_gas(given, components)
    return next(i for i, c in enumerate(components) if c.name == gas or (gas is None and not c.polymer))
