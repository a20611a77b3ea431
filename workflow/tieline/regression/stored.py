"""A fit's parameters as plain data, for the jobs that go on from it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from tieline.arrays import Array
from tieline.regression.parameters import Value

Band = tuple[list[Value], Array]


def store_fit(values: Sequence[Value], bands: Sequence[Band]) -> dict[str, Any]:
    return {
        "values": [asdict(value) for value in values],
        "bands": [
            {"values": [values.index(value) for value in members], "covariance": covariance.tolist()}
            for members, covariance in bands
            if np.isfinite(covariance).all()
        ],
    }


def restore_fit(stored: Mapping[str, Any]) -> tuple[list[Value], list[Band]]:
    values = [Value(**fields) for fields in stored["values"]]
    return values, [
        ([values[k] for k in band["values"]], np.array(band["covariance"])) for band in stored["bands"]
    ]
