"""Exports of our own making, in each instrument's layout. Every writer gives files by their ending."""

import io
import json
from dataclasses import dataclass
from xml.sax.saxutils import escape

import numpy as np
import xlsxwriter
from scipy.io import netcdf_file

FID, TCD = "FID1 A", "TCD2 B"


@dataclass
class Run:
    """`signals` lists each one's peaks as (name, minutes, area). Times have three decimals, and areas two."""

    sample: str
    signals: dict
    acquired: str = "7/24/2023 9:37:10 PM"

    @property
    def rows(self):
        return [(signal, *peak) for signal, peaks in self.signals.items() for peak in peaks]


def _text(lines, encoding):
    return "".join(f"{line}\r\n" for line in lines).encode(encoding)


def _total(peaks):
    return sum(area for _, _, area in peaks)


def chemstation_report(run):
    """An external standard report, whose peak types may hold a space or be blank."""
    rule = "=" * 69
    lines = [f"Data File C:\\CHEM32\\1\\DATA\\{run.sample}.D", f"Sample Name: {run.sample}", "", rule]
    lines += [
        f"Injection Date  : {run.acquired}                 Inj :   1",
        rule,
        "External Standard Report",
        rule,
    ]
    for number, (signal, peaks) in enumerate(run.signals.items(), 1):
        lines += ["", f"Signal {number}: {signal}, ", ""]
        if peaks:
            lines += [
                "RetTime  Type     Area     Amt/Area    Amount   Grp   Name",
                " [min]          [pA*s]                [ng/ul]",
                "-------|------|----------|----------|----------|--|------------------",
            ]
            for k, (name, time, area) in enumerate(peaks):
                kind = ("BB", "BB S", "", "VBA +")[k % 4]
                lines.append(
                    f"{time:7.3f} {kind:6} {area:10.2f} 1.00000e-2 {area / 100:10.3f}    {name or '?'}"
                )
            lines += ["", f"Totals :{_total(peaks) / 100:39.3f}"]
    return {".D/Report.TXT": _text([*lines, rule, "     *** End of Report ***"], "utf-16")}


def chemstation_csv(run):
    columns = [
        ("Peak Number", ""),
        ("Retention Time", "min"),
        ("Peak Type", ""),
        ("  Area  ", " "),
        ("Name", ""),
    ]
    index = [
        f'"Sample Name","{run.sample}",""',
        f'"Data File","C:\\Chem32\\1\\DATA\\","{run.sample}.D"',
        f'"Number of Signals",{len(run.signals)},""',
        *(f'"Signal {k}","{signal}, ",""' for k, signal in enumerate(run.signals, 1)),
        f'"Number of Columns",{len(columns)},""',
        *(f'"Column {k}","{name}","{unit}"' for k, (name, unit) in enumerate(columns, 1)),
    ]
    files = {".D/Report00.CSV": _text(index, "utf-16")}
    for number, peaks in enumerate(run.signals.values(), 1):
        rows = [f'{k},{time},"BB  ",{area},"{name}"' for k, (name, time, area) in enumerate(peaks, 1)]
        files[f".D/REPORT{number:02}.CSV"] = _text(rows, "utf-16")
    return files


def chemstation_xml(run):
    lines = ['<?xml version="1.0" encoding="utf-8"?>', "<ChemStationResult>"]
    lines += [
        f"<SampleInformation><SampleName>{escape(run.sample)}</SampleName></SampleInformation>",
        "<Chromatograms>",
    ]
    for signal, peaks in run.signals.items():
        lines.append(f"<Signal><Description>{signal}, </Description><XUnits>min</XUnits>")
        lines += [
            f"<IntegrationResults><RetTime>{t}</RetTime><Area>{a}</Area></IntegrationResults>"
            for _, t, a in peaks
        ]
        lines.append("</Signal>")
    lines.append("</Chromatograms><Results><ResultsGroup>")
    lines += [
        f'<Peak><SignalDesc>{signal}, </SignalDesc><MeasRetTime Unit="min">{time}</MeasRetTime>'
        f"<Area>{area}</Area><Name>{escape(name)}</Name></Peak>"
        for signal, name, time, area in run.rows
        if name
    ]
    return {".xml": _text([*lines, "</ResultsGroup></Results></ChemStationResult>"], "utf-8")}


def msd_chemstation(run):
    lines = ["[contents]", f"count={len(run.signals)}", f"Name=,D:\\DATA\\{run.sample}.D"]
    for signal, peaks in run.signals.items():
        lines += [f"[INT {signal}: {run.sample}.D]", 'Header=,"Peak","R.T.","PK  TY","Height","Area","Name"']
        lines += [
            f'{k}=, {k}, {t:.3f},"BB",100, {a},"{name or "?"}"' for k, (name, t, a) in enumerate(peaks, 1)
        ]
    return {".D/RESULTS.CSV": _text(lines, "cp1252")}


def shimadzu(run, separator="\t", mark="."):
    rows = [
        ["[Header]"],
        ["Application Name", "LabSolutions"],
        ["Data File Name", f"C:\\Data\\{run.sample}.gcd"],
        [],
    ]
    rows += [["[Sample Information]"], ["Acquired", run.acquired], ["Sample Name", run.sample], []]
    for signal, peaks in run.signals.items():
        rows += [[f"[Peak Table({signal})]"], ["# of Peaks", str(len(peaks))]]
        rows += [["Peak#", "R.Time", "Area", "Height", "Mark", "Name", "Conc. %"]] if peaks else []
        for k, (name, time, area) in enumerate(peaks, 1):
            numbers = [text.replace(".", mark) for text in (f"{time:.3f}", f"{area:.2f}", "0.000")]
            rows.append([str(k), *numbers[:2], "811", " V ", name, numbers[2]])
        rows.append([])
    return {".txt": _text(map(separator.join, rows), "cp1252")}


def chromeleon(run):
    """A workbook for each channel, with a sheet that is left over from another injection."""
    files = {}
    for signal, peaks in run.signals.items():
        rows = [
            ["Injection Name:", "", run.sample, "Channel:", signal],
            ["Injection Date/Time:", "", run.acquired],
            [],
        ]
        rows += [["Integration Results"], ["No. ", "Peak Name", "Retention Time", "Area ", "Relative Area"]]
        rows += [["", "", "min", "pA*min", "%"], *([k, *peak, 1.5] for k, peak in enumerate(peaks, 1))]
        rows += [["n.a.", "argon", "n.a.", "n.a.", "n.a."], ["Total:", "", "", _total(peaks)]]
        stale = [
            ["Injection Name:", "", "older"],
            ["No.", "Peak Name", "Ret.Time", "Area"],
            [1, "methane", 1.0, 5.0],
        ]
        data = io.BytesIO()
        with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
            for title, content in (("Peak Analysis", stale), ("Integration", rows)):
                sheet = book.add_worksheet(title)
                for k, row in enumerate(content):
                    sheet.write_row(k, 0, row)
        files[f"_{signal[:3]}.xlsx"] = data.getvalue()
    return files


def andi(run):
    """A file for each detector, in seconds, written by scipy."""
    files = {}
    for signal, peaks in run.signals.items():
        data = io.BytesIO()
        file = netcdf_file(data, "w")
        file.sample_name, file.detector_name, file.injection_date_time_stamp = (
            run.sample,
            signal,
            run.acquired,
        )
        file.createDimension("peak_number", len(peaks) or None)
        file.createDimension("_32_byte_string", 32)
        names = np.array([name.encode() for name, _, _ in peaks], "S32").view("S1").reshape(-1, 32)
        for name, kind, values in (
            ("peak_retention_time", "f", np.array([60 * time for _, time, _ in peaks])),
            ("peak_area", "d", np.array([area for _, _, area in peaks])),
            ("peak_name", "c", names),
        ):
            variable = file.createVariable(name, kind, ("peak_number", "_32_byte_string")[: values.ndim])
            if peaks:
                variable[:] = values
        file.flush()
        files[f"_{signal[:3]}.cdf"] = data.getvalue()
    return files


def fusion(run):
    def entry(name, time, area):
        return {"area": area, "top": round(60 * time, 2)} | ({"label": name} if name else {})

    detectors = {
        signal: {"values": [0, 1, 2], "analysis": {"peaks": [entry(*peak) for peak in peaks]}}
        for signal, peaks in run.signals.items()
    }
    content = {"methodName": "gases", "detectors": detectors, "annotations": {"name": run.sample}}
    return {".fusion-data": json.dumps(content).encode()}


def totalchrom(run):
    """A file for each channel, with decimal commas between commas."""

    def number(value, digits):
        return f'"{value:.{digits}f}"'.replace(".", ",")

    files = {}
    for signal, peaks in run.signals.items():
        lines = [
            '"Software Version:",6.3.2.0646,"Date:","09-10-2024 15:38:24"',
            f'"Operator:","manager","Sample Name:","{run.sample}"',
            f'"Instrument Name:","GC","Channel:","{signal}"',
            f'"Data Acquisition Time:","{run.acquired}","Cycle:",8',
            '"Peak","Component","Time","Area","Area"',
            '"#","Name","[min]","[µV·s]","[%]"',
            "------,------,------,------,------",
            *(
                f'{k},"{name}",{number(t, 3)},{number(a, 2)},"1,00"'
                for k, (name, t, a) in enumerate(peaks, 1)
            ),
            '"","","",------,------',
            f'"","","",{number(_total(peaks), 2)},"100,00"',
        ]
        files[f"_{signal[:3]}.TX0"] = _text(lines, "cp1252")
    return files


WRITERS = {
    "chemstation report": chemstation_report,
    "chemstation csv": chemstation_csv,
    "chemstation xml": chemstation_xml,
    "msd chemstation": msd_chemstation,
    "shimadzu": shimadzu,
    "shimadzu with commas": lambda run: shimadzu(run, ","),
    "shimadzu with decimal commas": lambda run: shimadzu(run, "\t", ","),
    "chromeleon": chromeleon,
    "andi": andi,
    "fusion": fusion,
    "totalchrom": totalchrom,
}


def export(folder, name, run, writer=shimadzu):
    """Returns the files."""
    paths = []
    for ending, data in writer(run).items():
        paths.append(folder / f"{name}{ending}")
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        paths[-1].write_bytes(data)
    return paths
