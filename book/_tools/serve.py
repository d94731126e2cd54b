"""Serve a folder on this computer: serve.py FOLDER PORT. It needs the standard library alone."""

import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class UncachedHandler(SimpleHTTPRequestHandler):
    """Tell the browser to keep nothing, or after a rebuild it would go on with the old files."""

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, *arguments: object) -> None:
        pass


def main(folder: str, port: str) -> None:
    handler = partial(UncachedHandler, directory=folder)
    try:
        server = ThreadingHTTPServer(("127.0.0.1", int(port)), handler)
    except (OSError, OverflowError, ValueError) as error:
        sys.exit(f"Cannot serve on port {port}: {error}. Name another: make serve PORT=8001")
    print(f"The book is at http://127.0.0.1:{server.server_port} until Ctrl-C.", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
