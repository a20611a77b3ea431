"""A study with all that it was made from, as an RO-Crate."""

import datetime
import hashlib
import io
import json
import mimetypes
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rocrate.model import ContextEntity, File
from rocrate.rocrate import ROCrate

from tieline import __version__
from tieline.provenance.project import skeleton, source_tree
from tieline.provenance.record import Record

README = """# {title}

A Tieline study: its raw files, its study file, its results and their provenance records.
`software/` is the Tieline that made them. With Python 3.11 or later, in this folder:

    pip install --require-hashes --requirement envs/requirements.lock
    pip install --no-deps ./software
    tieline verify
    snakemake --cores 4 --forceall
"""


def _metadata(
    files: Mapping[str, bytes], records: Mapping[str, Record], about: Mapping[str, Any], title: str
) -> bytes:
    crate = ROCrate()
    origins = {what: origin for record in records.values() for what, origin in record.origins.items()}
    listed = "; ".join(f"{what}: {origin}" for what, origin in sorted(origins.items()))
    crate.name = title
    crate.description = f"A phase-equilibrium study. Origin of the data: {listed}. {about['note']}".strip()
    crate.license = about["licence"] or "No licence is stated."
    crate.root_dataset["datePublished"] = about.get("date") or datetime.date.today().isoformat()
    known_types = mimetypes.MimeTypes()  # Python's own table, not this machine's
    for path, content in files.items():
        properties = {
            "name": Path(path).name,
            "contentSize": str(len(content)),
            "sha256": hashlib.sha256(content).hexdigest(),
        }
        properties["encodingFormat"] = known_types.guess_type(path)[0] or "text/plain"
        crate.add(File(crate, io.BytesIO(content), dest_path=path, properties=properties))
    tool = crate.add(
        ContextEntity(
            crate, "#tieline", {"@type": "SoftwareApplication", "name": "Tieline", "version": __version__}
        )
    )
    for record in records.values():
        action = {
            "@type": "CreateAction",
            "name": record.job,
            "instrument": tool,
            "object": [{"@id": quote(path)} for path in (record.study_file, *record.inputs)],
            "result": [{"@id": quote(path)} for path in record.outputs],
        }
        crate.root_dataset.append_to(
            "mentions", crate.add(ContextEntity(crate, f"#{quote(record.job)}", action))
        )
    return json.dumps(crate.metadata.generate(), indent=1, sort_keys=True).encode()


def pack(records: Mapping[str, Record], about: Mapping[str, Any]) -> bytes:
    """The zip file. `records` are by their paths, and `about` has the study's title, note, licence and date."""
    study_file = next(iter(records.values())).study_file
    title = about["title"] or Path(study_file).stem
    paths = {
        study_file,
        *records,
        *(path for record in records.values() for path in (*record.inputs, *record.outputs)),
    }
    files = skeleton() | {"README.md": README.format(title=title).encode()}
    files |= {path: Path(path).read_bytes() for path in sorted(paths)}
    files |= {f"software/{path}": content for path, content in source_tree().items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, content in (
            {"ro-crate-metadata.json": _metadata(files, records, about, title)} | files
        ).items():
            entry = zipfile.ZipInfo(path)  # dated 1980, so that the same study gives the same bytes
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
