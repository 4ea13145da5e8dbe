"""A private Virtuoso server on the loopback interface."""

import contextlib
import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The buffers, of 8 KB each, hold all of the data. With no [HTTPServer], it serves no HTTP.
SETTINGS = """[Database]
DatabaseFile = data.db
ErrorLogFile = data.log
TransactionFile = data.trx
xa_persistent_file = data.pxa
[Parameters]
ServerPort = {address}
DisableUnixSocket = 1
DirsAllowed = {folder}
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
MaxQueryMem = 2G
ThreadsPerQuery = 2
CheckpointInterval = 0
"""
GRAPH = "http://example.org/graph"


@dataclass
class Server:
    address: str

    def execute(self, statement: str) -> str:
        # A new database has this account.
        done = subprocess.run(["isql-vt", self.address, "dba", "dba", "BANNER=OFF",
                               "MACRO_SUBSTITUTION=OFF", f"EXEC={statement};"],
                              check=True, capture_output=True, text=True)
        if "*** Error" in done.stdout + done.stderr:
            raise RuntimeError(done.stdout + done.stderr)
        return done.stdout

    def load(self, file: Path) -> None:
        self.execute(f"ld_add('{file}', '{GRAPH}'); rdf_loader_run(); checkpoint")

    def select(self, query: str) -> str:
        return self.execute(f"SPARQL define input:default-graph-uri <{GRAPH}> "
                            + " ".join(query.splitlines()))

    def rows(self, query: str) -> list[list[str]]:
        """The text of each term. The client pads its columns with spaces."""
        table = self.select(query).split("ODBC Driver\n")[1].split("\n\n")[0]
        return [re.split(" {2,}", line.strip()) for line in table.splitlines()]

    def seconds(self, query: str) -> float:
        """As its client reports them: without starting the client, or connecting."""
        return int(re.findall(r"Rows\. -- (\d+) msec", self.select(query))[-1]) / 1000


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"127.0.0.1:{listener.getsockname()[1]}"


@contextlib.contextmanager
def server_for(data_folder: Path) -> Iterator[Server]:
    """An empty server that may load files from this folder."""
    address = free_address()
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "virtuoso.ini")
        settings.write_text(SETTINGS.format(address=address, folder=data_folder))
        with subprocess.Popen(["virtuoso-t", "+foreground", "+configfile", settings], cwd=folder,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True) as process:
            try:
                if not any("Server online" in line for line in process.stdout or ()):
                    raise RuntimeError("Virtuoso did not start")
                yield Server(address)
            finally:
                process.kill()
