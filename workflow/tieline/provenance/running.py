"""The frame of every script: take the job's order, report its errors plainly, and leave its record."""

import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NoReturn

from tieline.errors import InputError
from tieline.progress import heartbeat
from tieline.provenance.record import Record, sha256, write_record
from tieline.tables.output import read_json, write_text

ORDER, ERROR = "order.json", "error.txt"
DISK = "Check the disk's free space and permissions, then run again."


@dataclass
class Order:
    """What a script needs: its named inputs and outputs, and its slice of the study."""

    inputs: dict[str, list[str]]
    output: dict[str, str]
    settings: dict[str, Any]
    origins: dict[str, str]
    warnings: list[str] = field(default_factory=list)

    def read(self, name: str) -> Any:
        """The content of an input that is one JSON file."""
        (path,) = self.inputs[name]
        return read_json(path)

    def warn(self, warnings: Iterable[str]) -> None:
        self.warnings += [warning for warning in dict.fromkeys(warnings) if warning not in self.warnings]


def _files(outputs: Iterable[str]) -> list[str]:
    paths = (
        file
        for output in map(Path, outputs)
        for file in (sorted(output.iterdir()) if output.is_dir() else [output])
    )
    return [path.as_posix() for path in paths if not path.name.startswith(".")]


def _fail(folder: Path, log: str, message: str, details: str = "") -> NoReturn:
    print(f"\n{message}\n", file=sys.stderr)
    with suppress(OSError):  # the disk may be full
        write_text(log, f"{message}\n{details}")
        write_text(folder / ERROR, message)
    sys.exit(1)


@contextmanager
def running() -> Iterator[Order]:
    """The record is written last, so results without one are those of a job that did not finish."""
    folder = Path(sys.argv[1])
    given = read_json(folder / ORDER)
    record, log = Record(**given["record"]), given["log"]
    order = Order(given["inputs"], given["outputs"], record.settings, record.origins)
    # Hashed before they are read: a file that changes meanwhile then shows as changed on the next run.
    inputs = {path: sha256(path) for paths in order.inputs.values() for path in paths}
    try:
        with heartbeat(record.job):
            yield order
        outputs = {path: sha256(path) or "" for path in _files(order.output.values())}
        lines = [
            *(f"read {p}" for p in inputs),
            *(f"wrote {p}" for p in outputs),
            *(f"warning: {w}" for w in order.warnings),
        ]
        write_text(log, "".join(f"{line}\n" for line in lines))
        write_record(
            given["record_path"], replace(record, inputs=inputs, outputs=outputs, warnings=order.warnings)
        )
    except InputError as error:
        from tieline.study.document import read_document

        with suppress(InputError):
            error = read_document(Path(record.study_file)).locate(error)
        _fail(folder, log, str(error))
    except OSError as error:
        _fail(folder, log, f"{record.job}: {error}.\n{DISK}")
    except Exception as error:
        message = f"{record.job}: Tieline itself failed ({type(error).__name__}: {error}).\nPlease report it, with {log}."
        _fail(folder, log, message, traceback.format_exc())
