"""The provenance record of a job's results. docs/provenance.md describes its format."""

import hashlib
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from tieline.tables.output import read_json, write_json

FORMAT = 1


@dataclass(frozen=True)
class Record:
    """Files are given by their SHA-256. `settings` is the job's slice of the study."""

    job: str
    rule: str
    study_file: str
    settings: dict[str, Any]
    origins: dict[str, str]
    tieline: str
    code: dict[str, str]
    libraries: dict[str, str]
    inputs: dict[str, str | None] = field(default_factory=dict)
    outputs: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    format: int = FORMAT


def sha256(path: Path | str) -> str | None:
    try:
        # Every run hashes every result, and for small files pathlib and file_digest cost more than the hash.
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            digest = hashlib.sha256()
            while chunk := file.read(2**20):
                digest.update(chunk)
            return digest.hexdigest()
    except OSError:
        return None


def write_record(path: Path | str, record: Record) -> None:
    write_json(path, {"format": record.format} | asdict(record))


def read_record(path: Path | str) -> Record | None:
    """None for a record that is missing, damaged or of an unknown format: its results cannot be vouched for."""
    try:
        record = Record(**read_json(path))
    except (OSError, ValueError, TypeError):
        return None
    tables = (record.settings, record.origins, record.code, record.libraries, record.inputs, record.outputs)
    return record if record.format == FORMAT and all(isinstance(table, dict) for table in tables) else None
