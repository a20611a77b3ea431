"""Simulated points, and fits of them through the functions that the pipeline calls."""

from unittest import mock

import numpy as np

from tieline.api import Component, bubble_pressure, peng_robinson
from tieline.regression.deviations import compare, summary_rows
from tieline.regression.fit import fit_model
from tieline.regression.measurements import Measurements
from tieline.regression.parameters import Layout
from tieline.regression.search import fit_from
from tieline.study.model_entry import ModelEntry

HYDROGEN = Component("hydrogen", 2.016, 33.19, 13.13, -0.216)
CO2 = Component("carbon dioxide", 44.01, 304.13, 73.77, 0.2239)
TOLUENE = Component("toluene", 92.141, 591.75, 41.08, 0.264)
NORBORNENE = Component("norbornene", 94.156, 583.0, 39.3, 0.159)
COC = Component("COC", 34817.0, polymer=True, a_M=204729.0, b_M=0.758487)
METHANE = Component("methane", 16.043, 190.564, 45.992, 0.01142)
ETHANE = Component("ethane", 30.069, 305.322, 48.722, 0.0995)
BUTANE = Component("butane", 58.122, 425.125, 37.96, 0.201)
HEXANE = Component("hexane", 86.175, 507.82, 30.441, 0.3)


def binary(x):
    return np.column_stack([x, 1 - np.asarray(x)])


def co2_toluene(mixing="vdw1", **parameters):
    return peng_robinson([CO2, TOLUENE], mixing, {("carbon dioxide", "toluene"): parameters})


def measurements(T, P, x, y=None):
    count = len(x)
    names = np.array([f"p{k}" for k in range(count)], dtype=object)
    y = np.full_like(x, np.nan) if y is None else y
    return Measurements(
        names,
        np.ones(count) * T,
        P,
        x,
        y,
        np.full(count, "", dtype=object),
        np.full(count, "ok", dtype=object),
    )


def fit(components, data, errors=None, **keys):
    """The fit, and the row of summary.csv for all points."""
    entry, names = ModelEntry.model_validate(keys), [c.name for c in components]
    layout, model = Layout(entry, names, ("model",)), peng_robinson(components, entry.mixing)
    fitted = fit_model(model, layout, layout.fixed({}), data, errors or {})
    return fitted, summary_rows(
        data, compare(model, layout, fitted.values, data), fitted, names, model.volatile
    )[-1]


def noisy_points(random, model, count, u_P=0.01, u_x=0.0, u_y=0.0005):
    """CO2 + toluene at 353.15 K with normal errors, and those errors as a weighted fit takes them."""
    true = bubble_pressure(model, 353.15, binary(np.linspace(0.05, 0.65, count)))
    P = true.P * (1 + u_P * random.standard_normal(count))
    x, y = (binary(z[:, 0] + u * random.standard_normal(count)) for z, u in ((true.x, u_x), (true.y, u_y)))
    errors = {
        f"p{k}": {
            "P [bar]": {f"P{k}": u_P * true.P[k]},
            **{
                f"{s}_{name}": {f"{s}{k}": sign * u}
                for s, u in (("x", u_x), ("y", u_y))
                for name, sign in ((CO2.name, 1), (TOLUENE.name, -1))
            },
        }
        for k in range(count)
    }
    return measurements(353.15, P, x, y), errors


# These objectives have one minimum, so a single start finds it, in a tenth of the time.
@mock.patch(
    "tieline.regression.fit.best_fit",
    lambda problem: fit_from(problem, np.zeros((1, len(problem.directions)))),
)
def coverage(trials, count, objective, truth, seed=1, **noise):
    """The share of simulated data sets whose 95 % interval holds the true value, for each parameter."""
    mixing = "vdw2" if "eta" in truth else "vdw1"
    random, model, hits = np.random.default_rng(seed), co2_toluene(mixing, **truth), dict.fromkeys(truth, 0)
    for _ in range(trials):
        data, errors = noisy_points(random, model, count, **noise)
        for value in fit([CO2, TOLUENE], data, errors, mixing=mixing, objective=objective)[0].values:
            hits[value.name] += value.low is not None and value.low <= truth[value.name] <= value.high
    return {name: hit / trials for name, hit in hits.items()}
