"""The book's Sphinx extension. Each module below adds one thing through its own ``setup``."""

from sphinx.application import Sphinx

MODULES = ("site", "execution", "lite", "pages", "ledger", "formal", "explorers", "api", "printing")


def setup(app: Sphinx) -> None:
    for module in MODULES:
        app.setup_extension(f"{__name__}.{module}")
