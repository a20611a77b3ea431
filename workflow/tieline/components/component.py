"""A pure component's constants."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tieline.errors import study_error


@dataclass(frozen=True)
class Component:
    """Constants in g/mol, K, bar and g/cm³. A polymer's M is its Mn; a_M is in cm⁶ bar/(mol g), b_M in cm³/g.

    A constant that nobody gave and no database has is None, and is an error only where it is needed.
    """

    name: str
    M: float | None = None
    Tc: float | None = None
    Pc: float | None = None
    omega: float | None = None
    density: float | None = None
    u_density: float | None = None
    polymer: bool = False
    a_M: float | None = None
    b_M: float | None = None
    expansion: float | None = None  # of the polymer volumes that a_M and b_M came from, in 1/K
    Tb: float | None = None
    family: str | None = None
    cas: str | None = None
    sources: Mapping[str, str] = field(default_factory=dict, compare=False)
    why_unknown: str = "it was not given"

    def require(self, constant: str) -> float:
        value = getattr(self, constant)
        if value is not None:
            return float(value)
        if constant in ("a_M", "b_M"):
            raise study_error(
                ("components", self.name, "polymer"),
                f"a model needs a/M and b/M of {self.name}.",
                "Give a_M and b_M, or two volumes, or units and volumes_at.",
            )
        raise study_error(
            ("components", self.name),
            f"{constant} of {self.name} is needed, and {self.why_unknown}.",
            f"Give {constant} here, or the compound's cas number. For a polymer, add a polymer section.",
        )
