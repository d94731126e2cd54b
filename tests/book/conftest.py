"""The built book, a server for it, and headless Chromium."""

import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
BROWSERS = ("chromium", "google-chrome", "chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def repository():
    return "https://example.org/owner/name"


@pytest.fixture(scope="session")
def site(tmp_path_factory, repository):
    """Build from the stored outputs, which nbval compares with a fresh run."""
    folder = tmp_path_factory.mktemp("site")
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "-qWn"]
    environment = {**os.environ, "BOOK_STORED_OUTPUTS": "1", "BOOK_REPOSITORY": repository}
    subprocess.run([*command, "--keep-going", "--path-output", folder], env=environment, check=True)
    return folder / "_build/html"


@pytest.fixture(scope="session")
def served(site):
    """Return the address of the book, two folders below the root of a local server."""
    handler = partial(QuietHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/_build/html"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    names = [os.environ["BOOK_BROWSER"]] if os.environ.get("BOOK_BROWSER") else BROWSERS
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        stop = pytest.fail if os.environ.get("BOOK_REQUIRE_BROWSER") else pytest.skip
        stop("no browser to open the book in: install Chromium, or set BOOK_BROWSER to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)
