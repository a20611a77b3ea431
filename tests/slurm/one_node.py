"""A Slurm cluster of this one machine, on loopback, with its own key, ports and folders."""

import getpass
import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

SEARCH = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
CONFIGURATION = """
ClusterName=tieline
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=3600
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=only Nodes=ALL Default=YES State=UP
"""


def _free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return first.getsockname()[1], second.getsockname()[1]


def _wait_for(ready, folder):
    deadline = time.monotonic() + 60
    while not ready():
        if time.monotonic() > deadline:
            raise RuntimeError(f"Slurm did not start:\n{(folder / 'daemons.log').read_text()}")
        time.sleep(0.5)


@contextmanager
def one_node():
    """Yields the environment in which sbatch reaches it."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        folder.chmod(0o755)  # munged refuses a socket that its clients could not reach
        log = stack.enter_context((folder / "daemons.log").open("w"))
        path = os.pathsep.join([str(folder / "bin"), os.environ["PATH"]])
        environment = {"SLURM_CONF": str(folder / "slurm.conf"), "PATH": path}

        def start(name, *arguments):
            program = shutil.which(name, path=SEARCH)
            if program is None:
                raise RuntimeError(f"{name} is missing. On Debian: apt-get install slurm-wlm munge")
            daemon = subprocess.Popen(
                [program, *arguments], stdout=log, stderr=log, env=os.environ | environment
            )
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        def is_idle():
            asked = subprocess.run(
                ["sinfo", "-h", "-o", "%T"], env=os.environ | environment, capture_output=True
            )
            return asked.stdout.strip() == b"idle"

        key = folder / "munge.key"
        key.touch(0o600)
        key.write_bytes(secrets.token_bytes(128))
        files = {"socket": "socket", "pid-file": "pid", "seed-file": "seed", "key-file": "key"}
        start(
            "munged", "--foreground", *(f"--{option}={folder}/munge.{end}" for option, end in files.items())
        )
        _wait_for((folder / "munge.socket").exists, folder)
        host = socket.gethostname().partition(".")[0]
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=host, ports=_free_ports(), user=getpass.getuser(), folder=folder)
        )
        for name in ("state", "spool", "bin"):
            (folder / name).mkdir()
        # Snakemake's executor clears SLURM_CONF, and a command without it would look for another cluster.
        for name in ("sacct", "sbatch", "scancel", "scontrol", "sinfo", "squeue", "srun"):
            wrapper = folder / "bin" / name
            wrapper.write_text(
                f'#!/bin/sh\nSLURM_CONF="{folder}/slurm.conf" exec {shutil.which(name)} "$@"\n'
            )
            wrapper.chmod(0o755)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        _wait_for(is_idle, folder)
        stack.callback(subprocess.run, ["scancel", "--partition=only"], env=os.environ | environment)
        yield environment
