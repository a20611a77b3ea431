"""The command of a job: hand `script order` to the run's server and wait, or run it cold if there is none.

It is started for each job, so it imports as little as it can, and nothing of Tieline.
"""

import os
import socket
import sys

ADDRESS = "TIELINE_SERVER"  # the environment variable with the path of the server's socket
STARTED = b"+"


def main(script: str, order: str) -> int:
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ[ADDRESS])
            socket.send_fds(server, [os.fsencode(f"{script}\0{order}")], [1, 2])
            started = server.recv(1) == STARTED
        except (KeyError, OSError):
            started = False
        if not started:
            os.execv(sys.executable, [sys.executable, script, order])
        if status := server.recv(1):
            return status[0]
    print("The job was killed. Is the machine short of memory?", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
