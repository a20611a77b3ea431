import re

import numpy as np
import pytest

from projects import SAMPLES
from reference import R, Reference
from simulated import CO2, TOLUENE
from tieline.calibration.calibrate import calibrate
from tieline.calibration.fitting import fit_powers
from tieline.errors import InputError
from tieline.readers.intake import Intake
from tieline.readers.standards import read_standards
from tieline.study.schema import Calibration


def calibrated(tmp_path, text, component, **keys):
    (tmp_path / "standards.csv").write_text(text)
    entry = Calibration.model_validate({"powers": [1]} | keys)
    with Intake() as intake:
        standards = read_standards([str(tmp_path / "standards.csv")], entry, intake)
    return calibrate(component.name, entry, standards, component)


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="the folder of sample files is absent")
@pytest.mark.parametrize("name", ["Norris", "Pontius", "NoInt1", "NoInt2"])
def test_nist_certified_regressions_to_nine_digits(name):
    text = (SAMPLES / f"calibration/nist/{name}.dat").read_text()
    powers, values, u = np.array(
        re.findall(r"^\s+B(\d)\s+(\S+)\s+(\S+)\s*$", text, re.MULTILINE), dtype=float
    ).T
    y, x = np.loadtxt(text.splitlines()[60:]).T
    fit = fit_powers(x, y, powers)
    assert fit.coefficients == pytest.approx(values, rel=1e-9, abs=0)
    assert fit.u == pytest.approx(u, rel=1e-9, abs=0)


def test_a_cubic_in_large_areas_is_recovered():
    area = np.linspace(1e5, 5e6, 9)
    truth = np.array([0.3, 2e-6, 5e-13, -1e-20])
    assert fit_powers(area, np.polyval(truth[::-1], area), [0, 1, 2, 3]).coefficients == pytest.approx(
        truth, rel=1e-9, abs=0
    )


def test_a_gas_loop_holds_a_real_gas(tmp_path):
    result = calibrated(
        tmp_path, "T [degC],P [kPa],area\n50,1000,100\n50,3000,330\n", CO2, loop_volume="250 uL"
    )
    a, b = Reference([CO2], "vdw1", 0.0).mix(323.15, np.ones(1))
    for row, P in zip(result.residuals, (10, 30), strict=True):
        v = 0.25 / (row["amount"] * 1e-6)
        assert R * 323.15 / (v - b) - a / (v**2 + 2 * b * v - b**2) == pytest.approx(P, rel=1e-10)
    with pytest.raises(InputError, match="is a liquid at 280 K and 60 bar"):
        calibrated(tmp_path, "T [K],P [bar],V_loop [mL],area\n280,60,1,100\n", CO2)


def test_a_liquid_standard_is_volume_times_density(tmp_path):
    result = calibrated(tmp_path, "V [uL],area\n0.5,1000\n1.0,2000\n", TOLUENE, density="862 kg/m3")
    assert result.curve.coefficients == pytest.approx([0.862e3 / 92.141 / 2000])
    with pytest.raises(InputError, match="need a density"):
        calibrated(tmp_path, "V [uL],area\n0.5,1000\n", TOLUENE)


def test_too_few_levels_are_refused(tmp_path):
    with pytest.raises(InputError, match="too few different levels for 2 coefficients"):
        calibrated(tmp_path, "amount [umol],area\n1,10\n1.1,10\n0,0\n", TOLUENE, powers=[1, 2])
