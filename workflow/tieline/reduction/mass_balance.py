"""The mass balance of a pressure-decay cell: gas that left the reservoir and is not in the vapour has dissolved."""

from collections.abc import Mapping, Sequence

from tieline.components.component import Component
from tieline.errors import InputError, Problem, Problems, study_error
from tieline.models.peng_robinson import gas_compressibility, has_vapour_root, is_condensed, pure_constants
from tieline.readers.ledger import Charge, Run
from tieline.reduction.point import Point, molar_masses, normalised, solubility, stated
from tieline.study.apparatus import Apparatus, Uncertainties
from tieline.tables.headers import name_key
from tieline.tables.reading import Reading
from tieline.traced.value import Traced, apply, from_study, total
from tieline.units import R

GAS_CONSTANT = Traced(R, "R", "bar cm³/(mol K)", where={"note": "exact in the SI"})


def real_gas(
    label: str, T: Traced, P: Traced, V: Traced, y: Mapping[Component, Traced] | Component
) -> Traced:
    """n = PV/(ZRT) in mol, with Z by Peng-Robinson and every k = 0. `y` is a composition, or a pure gas."""
    fractions = {} if isinstance(y, Component) else y
    pure = pure_constants([y] if isinstance(y, Component) else list(y))
    Z = apply(
        "Z_PR",
        T,
        P,
        *fractions.values(),
        function=lambda T, P, *y: gas_compressibility(pure, T, P, y or [1.0]),
    )
    Z.where["constants"] = [c.name for c in ([y] if isinstance(y, Component) else y)]
    return (P * V / (Z.called(f"Z_{label}") * GAS_CONSTANT * T)).called(f"n_{label}", "mol")


def weighed(run: Run, uncertainties: Uncertainties) -> dict[str, Traced]:
    # A mass that is copied down the rows of a loading is one weighing, with one error.
    return {
        name: stated(
            uncertainties,
            "m",
            mass,
            f"m_{name}",
            "g",
            f"{name_key(run.loading or run.point)} {name} {mass.value}",
        )
        for name, mass in run.masses.items()
    }


class Cell:
    """One system's apparatus. Rows must be charged in the order of the ledger."""

    def __init__(self, apparatus: Apparatus, components: Sequence[Component], gas: str | None) -> None:
        problems = Problems()
        if gas is None:
            problems.at_key(
                ("apparatus", "gas"),
                "a mass balance needs to know the gas.",
                "Name it here, or under the system's gas key.",
            )
        volumes = []
        for key, symbol in (("reservoir_volume", "V_reservoir"), ("cell_volume", "V_cell")):
            if volume := getattr(apparatus, key):
                volumes.append(from_study(volume.value, symbol, "mL", ("apparatus", key), key, volume.u))
            else:
                problems.at_key(
                    ("apparatus", key),
                    "a mass balance needs this volume.",
                    f"Add it, as in {key}: 150 ± 0.1 mL.",
                )
        problems.raise_if_any()
        self.V_reservoir, self.V_cell = volumes
        self.apparatus, self.components = apparatus, {component.name: component for component in components}
        self.gas, self.M = self.components[gas or ""], molar_masses(components)
        self._charges: dict[str, list[Traced]] = {}

    def _reading(self, key: str, reading: Reading, name: str, unit: str, which: str = "") -> Traced:
        return stated(self.apparatus.uncertainties, key, reading, name, unit, which)

    def _require_gas(self, T: Reading, P: Reading) -> None:
        if is_condensed(pure_constants([self.gas]), T.value, P.value):
            message = f"{self.gas.name} is a liquid at {T.value:g} K and {P.value:g} bar, so P does not tell its amount."
            raise InputError(P.problem(message, "Check T, P and their units."))

    def charge(self, run: Run, charge: Charge) -> Traced:
        """Let a row's gas in. Returns all that its loading has had so far, in mol."""
        self._require_gas(charge.T, charge.before)
        T = self._reading("T_reservoir", charge.T, f"T_reservoir[{run.point}]", "K")
        before, after = (
            real_gas(
                label, T, self._reading("P_reservoir", P, f"P_{label}", "bar"), self.V_reservoir, self.gas
            )
            for label, P in ((f"before[{run.point}]", charge.before), (f"after[{run.point}]", charge.after))
        )
        charges = self._charges.setdefault(name_key(run.loading), [])
        charges.append((before - after).called(f"n_charged[{run.point}]", "mol"))
        return total(charges).called("n_charged", "mol")

    def _liquid_volume(self, run: Run, masses: Mapping[str, Traced]) -> Traced:
        if run.V_liquid:
            return self._reading(
                "V_liquid", run.V_liquid, "V_liquid", "mL", f"{name_key(run.loading)} {run.V_liquid.value}"
            )
        volumes = []
        for name, mass in masses.items():
            component = self.components[name]
            if component.density is None and mass.value:
                message = (
                    f"{run.file} has no V_liquid, so the volume of the liquid needs the density of {name}."
                )
                if any(c.density for c in self.components.values()):
                    raise study_error(("components", name), message, "Add its density here.")
                raise InputError(
                    Problem(
                        "the volume of the liquid is missing.",
                        'Give "V_liquid [mL]", or a density for each liquid component in the study file.',
                        run.file,
                        run.line,
                        "V_liquid",
                    )
                )
            if component.density is not None:
                key, source = ("components", name, "density"), f"{name} density"
                volumes.append(
                    mass
                    / from_study(
                        component.density, f"density_{name}", "g/mL", key, source, component.u_density
                    )
                )
        return total(volumes).called("V_liquid", "mL")

    def vapour_volume(self, run: Run, masses: Mapping[str, Traced]) -> Traced:
        liquid = self._liquid_volume(run, masses)
        if liquid.value >= self.V_cell.value:
            message = (
                f"the liquid, {liquid.value:.5g} mL, leaves no room in the cell of {self.V_cell.value:g} mL."
            )
            column = run.V_liquid.column if run.V_liquid else None
            raise InputError(
                Problem(
                    message,
                    "Check its unit, the masses and densities, and apparatus.cell_volume.",
                    run.file,
                    run.line,
                    column,
                )
            )
        return (self.V_cell - liquid).called("V_vapour", "mL")

    def balance(self, run: Run, point: Point, masses: Mapping[str, Traced], charged: Traced) -> None:
        """Give the point its S and x. Without a measured y, the vapour is the pure gas."""
        gas, y = self.gas.name, point.fractions("y")
        T, P, V = point.cells["T [K]"], point.cells["P [bar]"], self.vapour_volume(run, masses)
        if y:
            present = {self.components[name]: y[name] for name in y if y[name].value}
            if not has_vapour_root(
                pure_constants(list(present)), T.value, P.value, [f.value for f in present.values()]
            ):
                point.failure = "a mixture of the measured y would be a liquid at this T and P"
                return
            vapour = real_gas("vapour", T, P, V, present)
        else:
            self._require_gas(run.T, run.P)
            vapour = real_gas("vapour", T, P, V, self.gas)
            y = {
                name: Traced(float(name == gas), where={"note": "assumed: the vapour was not sampled"})
                for name, c in self.components.items()
                if not c.polymer
            }
            point.set_fractions("y", y)
            point.vapour_assumed = True
        liquid, point.balanced = {}, True
        for name in self.components:
            amount = charged if name == gas else masses[name] / self.M[name]
            if name == gas or (
                self.apparatus.solvent_in_vapour == "subtract"
                and name in y
                and y[name].value
                and masses[name].value
            ):
                amount = amount - y[name] * vapour
            liquid[name] = amount.called("n_dissolved" if name == gas else f"n_{name}", "mol")
            if amount.value < 0 and not point.failure:
                point.failure = (
                    f"the vapour holds {-amount.value:.3g} mol more {name} than went into the cell"
                )
        if (S := solubility(liquid, self.M, gas)) and sum(amount.value for amount in liquid.values()) > 0:
            point.cells["S [g/g]"] = S
            point.set_fractions("x", normalised(liquid, "n_liquid", "mol"))
