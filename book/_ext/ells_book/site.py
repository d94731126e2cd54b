"""Settings that come from the environment, and a site that needs no other host."""

import os
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config


def read_environment(app: Sphinx, config: Config) -> None:
    address = os.environ.get("BOOK_REPOSITORY")
    if address:
        config.html_theme_options.update(
            repository_url=address.removesuffix(".git"),
            repository_provider="github",
            use_issues_button=True,
            use_repository_button=True,
            use_source_button=True,
            launch_buttons={
                "binderhub_url": "https://mybinder.org",
                "notebook_interface": "jupyterlab",
            },
        )


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Remove Thebe, which the book does not use. It names a CDN and throws in the console."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset
            for asset in context[kind]
            if "thebe" not in f"{asset.filename}{asset.attributes.get('body')}".lower()
        ]


def setup(app: Sphinx) -> None:
    app.connect("config-inited", read_environment)
    app.connect("html-page-context", drop_thebe, priority=900)
