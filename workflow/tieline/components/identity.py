"""What a component is called elsewhere, to find it in other people's records."""

from tieline.components.component import Component
from tieline.components.database import look_up
from tieline.readers.thermoml.compounds import Identity


def identity_of(component: Component, thorough: bool) -> Identity:
    entry = look_up(component.cas or component.name) if thorough and not component.polymer else None
    if entry is None:
        return Identity(component.cas or "")
    from chemicals import search_chemical

    match = search_chemical(entry.cas)
    names = (match.common_name, match.iupac_name, *match.synonyms)
    inchi = f"InChI=1S/{match.InChI}" if match.InChI else ""
    return Identity(entry.cas, inchi, match.InChI_key or "", match.formula, tuple(filter(None, names)))
