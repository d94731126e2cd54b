"""The book's Sphinx extension. Each module below adds one thing through its own ``setup``."""

from sphinx.application import Sphinx


def setup(app: Sphinx) -> None:
    for module in ("site", "execution", "lite", "pages", "ledger", "explorers", "api", "printing"):
        app.setup_extension(f"{__name__}.{module}")
