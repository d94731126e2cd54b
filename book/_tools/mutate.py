"""Put one fault at a time into ells.paper and the bounds, and see that the book catches it.

Each fault gets a forked process, and no file changes. A fault that nothing catches must be
listed in harmless.toml with its reason. Arguments pick modules: ``mutate.py _shift _dp``.
"""

import argparse
import ast
import multiprocessing
import sys
import tomllib
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

import judges
from judges import ROOT, Survey
from mutants import definitions, mutants

EDGES = "tests/paper/test_edges.py"
SEEDS = "tests/paper/test_seeds.py"
JUDGES = {
    "paper/_price.py": ["book/model.ipynb", EDGES],
    "paper/_symbols.py": ["book/model.ipynb", "book/shift.ipynb", EDGES],
    "paper/_fifo.py": ["book/properties.ipynb", EDGES],
    "paper/_pieces.py": ["book/dp.ipynb", EDGES],
    "paper/_dp.py": ["book/dp.ipynb", EDGES],
    "paper/_brute.py": ["book/dp.ipynb", EDGES],
    "paper/_shift.py": ["book/shift.ipynb", EDGES],
    "paper/_lemma.py": ["book/lemma.ipynb"],
    "paper/_tight.py": [
        "notebooks/tight_families.ipynb",
        "book/one_tariff.ipynb",
        "book/zero_inventory.ipynb",
        EDGES,
    ],
    "paper/_numbers.py": [EDGES],
    "paper/_guards.py": [EDGES],
    "paper/_sample.py": [SEEDS],
    "paper/_search.py": [SEEDS],
    "_model/numbers.py": ["book/lemma.ipynb"],
    "_solvers/guarantee.py": [
        "book/pieces.ipynb",
        "book/one_tariff.ipynb",
        "book/special_cases.ipynb",
    ],
}
"""Who must catch a module's faults: its chapters, and then tests for what no chapter shows."""

ONLY = {"_model/numbers.py": "BOUND"}


class Fault(NamedTuple):
    """Writing `wrong` for `right` in a module of ells must stop `notebook`."""

    name: str
    notebook: str
    module: str
    right: str
    wrong: str


FAULTS = [
    Fault(
        name="a wrong constant",
        notebook="book/theorem.ipynb",
        module="_model/numbers.py",
        right="math.sqrt(2) + 5) / 7",
        wrong="math.sqrt(2) + 5.01) / 7",
    ),
    Fault(
        name="a reported bound of 1 + 0.6/k",
        notebook="book/pieces.ipynb",
        module="_solvers/guarantee.py",
        right="1 + 2 / (pieces + 2 * math.sqrt(2 * pieces))",
        wrong="1 + 0.6 / pieces",
    ),
    Fault(
        name="cases 2 and 3 of Shift swapped",
        notebook="book/shift.ipynb",
        module="paper/_shift.py",
        right="        return 2\n    return 3\n",
        wrong="        return 3\n    return 2\n",
    ),
    Fault(
        name="the first middle supplier in Shift, not the cheapest",
        notebook="book/shift.ipynb",
        module="paper/_shift.py",
        right="cheapest(start, middle, j)",
        wrong="middle[0]",
    ),
    Fault(
        name="the first middle supplier in Property 2, not the cheapest",
        notebook="book/properties.ipynb",
        module="paper/_fifo.py",
        right="cheapest(plan, middle, t)",
        wrong="middle[0]",
    ),
    Fault(
        name="a DP that ignores loss",
        notebook="book/dp.ipynb",
        module="paper/_dp.py",
        right="kept = 1 - problem.loss_rate(i, t - 1)",
        wrong="kept = 1",
    ),
    Fault(
        name="a DP that ignores the cost of backlog",
        notebook="book/dp.ipynb",
        module="paper/_dp.py",
        right="best[b].cost + W",
        wrong="best[b].cost",
    ),
    Fault(
        name="a FIFO exchange that ignores loss",
        notebook="book/properties.ipynb",
        module="paper/_fifo.py",
        right="rate = A(plan.problem, i, p, k)",
        wrong="rate = 1",
    ),
]
"""Faults of meaning, which no rule in mutants.py makes."""


class Trial(NamedTuple):
    """A faulty definition of `name`, and the judges to put it before, in order."""

    module: str
    name: str
    label: str
    definition: str
    judges: list[str]


def read(module: str) -> str:
    return (ROOT / "ells" / module).read_text("utf-8")


def mutated(fault: Fault) -> str:
    """Return the source of the fault's module with the fault in it."""
    source = read(fault.module)
    if source.count(fault.right) != 1:
        raise LookupError(f"{fault.name}: {fault.right!r} must occur once in ells/{fault.module}")
    return source.replace(fault.right, fault.wrong)


def named_trials(module: str) -> list[Trial]:
    sound = definitions(read(module))
    trials = []
    for fault in FAULTS:
        if fault.module == module:
            for name, node in definitions(mutated(fault)).items():
                text = ast.unparse(node)
                if text != ast.unparse(sound[name]):
                    trials.append(Trial(module, name, fault.name, text, [fault.notebook]))
    return trials


def systematic_trials(module: str, surveys: dict[str, Survey]) -> list[Trial]:
    """List a module's mutants, each with those of its judges that run the faulty line."""
    trials = []
    for mutant in mutants(read(module)):
        if ONLY.get(module, mutant.name) != mutant.name:
            continue
        lines = {(module, line) for line in mutant.lines}
        panel = JUDGES[module]
        if mutant.name.startswith("require_"):  # No chapter gives bad input.
            panel = [EDGES]
        elif not mutant.name.isupper():
            panel = [judge for judge in panel if lines & surveys[judge].lines]
        label = f"{mutant.right}  ->  {mutant.wrong}"
        trials.append(Trial(module, mutant.name, label, mutant.definition, panel))
    return trials


def catcher(trial: Trial, limits: dict[str, float]) -> str | None:
    """Return the first judge that fails with the fault in place. This spoils the process."""
    home = "ells." + trial.module.removesuffix(".py").replace("/", ".")
    try:
        judges.install(home, trial.name, trial.definition)
    except Exception:
        return "import"
    for judge in trial.judges:
        if judges.failure(judge, limits[judge]):
            return judge
    return None


def harmless(modules: list[str]) -> set[tuple[str, str, str]]:
    """Return the module, name and label of each fault that is excused."""
    tables = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text("utf-8"))
    listed = set()
    for entry in tables["harmless"]:
        if entry["module"] in modules:
            listed |= {(entry["module"], entry["name"], label) for label in entry["faults"]}
    return listed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[""], help="parts of the names of modules")
    parser.add_argument("--jobs", type=int, help="processes at a time (default: one a core)")
    options = parser.parse_args()
    modules = [module for module in JUDGES if any(part in module for part in options.parts)]
    if not modules:
        parser.error(f"no such module; choose from {', '.join(JUDGES)}")
    needed = {EDGES, *(fault.notebook for fault in FAULTS if fault.module in modules)}
    panel = sorted(needed.union(*(JUDGES[module] for module in modules)))

    judges.prepare()
    tally: Counter[str] = Counter()
    excused, survivors = harmless(modules), set()
    with multiprocessing.get_context("fork").Pool(options.jobs, maxtasksperchild=1) as pool:
        runs = pool.imap(partial(judges.survey, modules=modules), panel)
        surveys = dict(zip(panel, runs, strict=True))
        for judge, run in surveys.items():
            if run.failure:
                sys.exit(f"{judge} fails with no fault: {run.failure}")
        limits = {judge: 2 * run.seconds + 2 for judge, run in surveys.items()}
        for module in modules:
            trials = named_trials(module) + systematic_trials(module, surveys)
            print(f"ells/{module}: {len(trials)} faults", flush=True)
            catchers = pool.imap(partial(catcher, limits=limits), trials)
            for trial, judge in zip(trials, catchers, strict=True):
                key = module, trial.name, trial.label
                if judge is None:
                    survivors.add(key)
                outcome = describe(judge, key in excused)
                tally[outcome] += 1
                if outcome == "missed":
                    print(f"  MISSED in {trial.name}: {trial.label}", flush=True)
    for module, name, label in sorted(excused - survivors):
        print(f"listed as harmless, but caught or gone: {module}, {name}: {label}")
    print(f"{tally.total()} faults:", ", ".join(f"{n} {what}" for what, n in tally.most_common()))
    sys.exit(survivors != excused)


def describe(judge: str | None, excused: bool) -> str:
    if judge is None and excused:
        return "harmless"
    if judge is None:
        return "missed"
    if judge.endswith(".ipynb"):
        return "caught by a chapter"
    return "caught by a test"


if __name__ == "__main__":
    main()
