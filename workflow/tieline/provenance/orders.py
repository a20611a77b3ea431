"""A job's order: the file from which its script learns what to read and write."""

import hashlib
import json
from pathlib import Path

from tieline.provenance import layout
from tieline.provenance.jobs import Job
from tieline.provenance.running import ORDER
from tieline.tables.output import write_text

ORDERS = Path(layout.STATE, "orders")


def write_order(job: Job) -> str:
    """Its folder is named after its content, so that a second Snakemake never changes the order of a running job."""
    order = {
        "inputs": job.inputs,
        "outputs": job.outputs,
        "modules": job.modules,
        "log": job.rule.log.format_map(job.wildcards),
        "record_path": job.record_path,
        "record": vars(job.blank_record()),
    }
    text = json.dumps(order)
    # Snakemake lists a folder once, and takes what appears in it later for missing. So each order gets a parent.
    folder = ORDERS / hashlib.sha256(text.encode()).hexdigest()[:20] / "job"
    if not (folder / ORDER).exists():
        write_text(folder / ORDER, text)
    return folder.as_posix()
