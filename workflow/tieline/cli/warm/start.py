"""Starting the server, and the command that reaches it."""

import os
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from tieline.cli.warm import client

# Windows cannot fork, and on macOS the numerical libraries do not survive it.
AVAILABLE = sys.platform == "linux" and not os.environ.get("TIELINE_COLD")
# What Snakemake sets for a job with one thread. The libraries read them as they load.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def command(script: str, order: str) -> list[str]:
    return [sys.executable, *(["-I", "-S", client.__file__] if AVAILABLE else []), script, order]


def start_server() -> subprocess.Popen[bytes] | None:
    """It ends with this process, or on `communicate()`. Without one, jobs start cold."""
    if AVAILABLE:
        with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
            # Only this user can enter the folder, and so ask for a job.
            address = str(Path(tempfile.mkdtemp(prefix="tieline-"), "jobs"))
            listener.bind(address)
            listener.listen(socket.SOMAXCONN)
            server = subprocess.Popen(
                [sys.executable, "-P", "-m", "tieline.cli.warm.server", str(listener.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[listener.fileno()],
                env=os.environ | _ONE_THREAD,
            )
            os.environ[client.ADDRESS] = address
            return server
    return None
