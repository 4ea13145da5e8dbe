"""A private PostgreSQL server on a Unix socket, for root or an ordinary user."""

import contextlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Command


@contextlib.contextmanager
def server_with(script: Path) -> Iterator[str]:
    """Gives the URL of a database that psql has loaded from the script's folder."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def control(command: Command) -> None:
            subprocess.run(command, check=True, cwd=folder, user=user, stdout=subprocess.DEVNULL)

        control([programs / "initdb", "-D", "data", "-U", "bench", "-A", "trust", "-E", "UTF8",
                 "--no-sync"])
        control([programs / "pg_ctl", "-D", "data", "-l", "log", "-w", "start",
                 "-o", f"-k {folder} -c listen_addresses= -c fsync=off"])
        try:
            url = f"postgresql://bench@/postgres?host={folder}"
            subprocess.run([programs / "psql", "-q", "-v", "ON_ERROR_STOP=1", "-f", script, url],
                           check=True, cwd=script.parent)
            yield url
        finally:
            control([programs / "pg_ctl", "-D", "data", "-m", "immediate", "stop"])
