"""The built book, a server for it, and headless Chromium."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from editions import Editions
from jupyterlite import PATIENCE
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
BROWSERS = ("chromium", "google-chrome", "chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
NO_OTHER_HOST = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class PagesHandler(SimpleHTTPRequestHandler):
    """Like GitHub Pages, let the browser keep every file for ten minutes."""

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=600")
        super().end_headers()

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(site):
    """Give the address of a site, two folders below the root of a local server."""
    handler = partial(PagesHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/_build/html"
        server.shutdown()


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
    with serving(site) as address:
        yield address


@pytest.fixture(scope="session")
def editions(tmp_path_factory):
    return Editions(tmp_path_factory.mktemp("editions"))


@pytest.fixture
def published(editions):
    """Return the address of the small book, in its first edition."""
    editions.publish("first")
    with serving(editions.site) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    names = [os.environ["BOOK_BROWSER"]] if os.environ.get("BOOK_BROWSER") else BROWSERS
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        stop = pytest.fail if os.environ.get("BOOK_REQUIRE_BROWSER") else pytest.skip
        stop("no browser to open the book in: install Chromium, or set BOOK_BROWSER to its path")
    flags = QUIET if os.environ.get("BOOK_PYODIDE") == "public" else QUIET + NO_OTHER_HOST
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture
def reader(browser):
    """A browser that has never seen the book. Its tabs share their storage and their cache."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE)
        yield context
