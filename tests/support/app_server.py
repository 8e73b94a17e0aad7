"""The real app in a process of its own on loopback, and Chromium to visit it."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def chromium_path():
    return os.environ.get("CHROMIUM") or next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(url):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=5) as response:
        return response.read()


def wait_for(url, process):
    for _ in range(1200):
        try:
            fetch(url)
            return True
        except OSError:
            if process.poll() is not None:
                break
            time.sleep(0.05)
    return False


class Server:
    def __init__(self, home, command=(sys.executable, str(ROOT / "cli.py")), flags=(), port=None):
        self.home, self.port = Path(home), port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._command = [*command, "--server.port", str(self.port), "--server.headless", "true", *flags]

    def __enter__(self):
        environment = {**os.environ, "SECONDSOURCE_HOME": str(self.home)}
        with (self.home / "server.log").open("a") as log:
            self.process = subprocess.Popen(self._command, cwd=self.home, env=environment, stdout=log, stderr=log)
        if wait_for(f"{self.url}/_stcore/health", self.process):
            return self
        self.__exit__()
        raise RuntimeError(f"The app did not start:\n{self.log}")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    @property
    def log(self):
        return (self.home / "server.log").read_text()
