"""Starts `xsparql serve` on a free port of loopback, and sends it requests."""

import http.client
import re
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Optional


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    text: str

    @property
    def media_type(self) -> str:
        return self.headers.get_content_type()


@dataclass
class Server:
    process: "subprocess.Popen[str]"
    port: int

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def send(self, method: str, target: str, body: Optional[bytes] = None,
             headers: Optional[Mapping[str, str]] = None) -> Reply:
        with closing(self.connect()) as connection:
            connection.request(method, target, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read().decode())


@contextmanager
def serving(program: str, folder: Path, *arguments: str) -> Iterator[Server]:
    command = [str(Path(program).resolve()), "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as process:
        try:
            assert process.stdout
            address = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            assert address, "the server did not start"
            yield Server(process, int(address[1]))
        finally:
            process.kill()
