"""Sentences on where the constants of the pure components are from."""

from collections.abc import Iterator

from tieline.report.inventory import Inventory
from tieline.report.methods.scope import grouped
from tieline.report.wording import as_typed, listed

_CONSTANTS = {
    "Tb": "normal boiling point",
    "Tc": "critical temperature",
    "Pc": "critical pressure",
    "omega": "acentric factor",
}


def _used(inventory: Inventory, name: str) -> set[str]:
    """The constants that a component's models need. A look-up finds others too."""
    equations = {
        model["equation"]
        for system in inventory.settings["systems"].values()
        for model in system["models"].values()
        if name in system["components"]
    }
    return ({"Tb"} if "mrsm1" in equations else set()) | (
        {"Tc", "Pc", "omega"} if "pr" in equations else set()
    )


def _looked_up(inventory: Inventory, name: str) -> str:
    sources, used = inventory.component(name)["sources"], _used(inventory, name)
    return listed(
        words for key, words in _CONSTANTS.items() if key in used and ", CAS " in sources.get(key, "")
    )


def _polymer(inventory: Inventory, name: str) -> str:
    polymer = inventory.settings["components"][name]["polymer"]
    said = (
        f"The polymer {name} was counted by its Mn of {as_typed(polymer['Mn'])}, and kept out of the vapour"
    )
    if temperatures := as_typed(listed(polymer.get("volumes_at") or polymer.get("volumes") or ())):
        volumes = "GCVOL volumes" if polymer.get("units") else "its specific volumes"
        said += f"; its equation-of-state constants follow from {volumes} at {temperatures}"
    return f"{said}."


def constant_sentences(inventory: Inventory) -> Iterator[str]:
    entries = inventory.settings["components"]
    for constants, names in grouped((_looked_up(inventory, name), name) for name in entries).items():
        yield f"For {listed(names)}, the database of the chemicals package gave the {constants}."
    yield from (_polymer(inventory, name) for name, entry in entries.items() if "polymer" in entry)
