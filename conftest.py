"""Settings for every test: seeded Hypothesis, and the public names in doctests."""

from random import Random

import pytest
from hypothesis import HealthCheck, settings

import ells
import ells.paper
from ells_planner import jit

# The suite tests compiled kernels, in any order. tests/planner/jit compares the other ways.
jit.skip_warm_up()

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def public_names(doctest_namespace: dict[str, object]) -> None:
    doctest_namespace["Random"] = Random
    for module in (ells, ells.paper):
        doctest_namespace.update({name: getattr(module, name) for name in module.__all__})
