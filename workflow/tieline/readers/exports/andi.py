"""ANDI (AIA) chromatography netCDF: one signal of one injection."""

from tieline.readers.exports.injection import Injection, signal_name
from tieline.readers.exports.netcdf import CHAR, NetCDF
from tieline.readers.exports.peak_table import Entry, peaks_from
from tieline.readers.exports.source import Source
from tieline.tables.cells import Number

NAME = "ANDI netCDF"
_TIME, _AREA, _NAME = "peak_retention_time", "peak_area", "peak_name"
_UNWRITTEN = ("9.96921e+36", "9.969209968386869e+36", "-9999.0")  # netCDF's fill values, and ANDI's null


def recognises(source: Source) -> bool:
    return source.data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"))


def read(source: Source) -> list[Injection]:
    if not source.data.startswith((b"CDF\x01", b"CDF\x02")):
        raise source.fault(
            "this is HDF5 or a newer netCDF, and not ANDI.", remedy="Export the run as ANDI (AIA)."
        )
    file = NetCDF(source)
    if any(name not in file.variables or file.variables[name].kind == CHAR for name in (_TIME, _AREA)):
        remedy = "Integrate the run, and export it as ANDI chromatography with its peak results."
        raise source.fault(
            "it has no peak table: a trace or mass spectra alone give no areas.", remedy=remedy
        )
    times, areas = (
        [Number("" if v in _UNWRITTEN else v) for v in file.texts(name)] for name in (_TIME, _AREA)
    )
    named = _NAME in file.variables and file.variables[_NAME].kind == CHAR
    names = file.texts(_NAME) if named else [""] * len(times)
    if not len(times) == len(areas) == len(names):
        raise source.fault("its lists of peak times, areas and names differ in length.")
    about = file.attributes
    signal = signal_name(about.get("detector_name", ""))
    entries = [
        Entry(0, signal, name, time, area, f"{_AREA}[{k}]")
        for k, (name, time, area) in enumerate(zip(names, times, areas, strict=True))
        if name or time or area
    ]
    # The template's own unit is the second, and some writers leave it unsaid.
    unit = about.get("retention_unit") or file.variables[_TIME].attributes.get("units") or "s"
    sample, data_file, acquired = (
        about.get(key, "") for key in ("sample_name", "source_file_reference", "injection_date_time_stamp")
    )
    peaks = peaks_from(source, entries, unit.casefold().removeprefix("time in ").removeprefix("time-"))
    return [Injection(source.label, 0, sample, data_file, acquired, [signal], peaks)]
