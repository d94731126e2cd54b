"""Put one fault at a time into ells.paper and the bounds, and see that the book catches it.

Each fault gets a forked process, and no file changes. A fault that nothing catches must be
listed in harmless.toml with its reason. Arguments pick modules: ``mutate.py _shift _dp``.
"""

import argparse
import ast
import sys
import tomllib
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

import guards
import judges
from judges import ROOT, Cell, Trial
from mutants import definitions, mutants, span

EDGES = "tests/paper/test_edges.py"
SEEDS = "tests/paper/test_seeds.py"
JUDGES = {
    "ells/paper/_price.py": ["book/model.ipynb", EDGES],
    "ells/paper/_symbols.py": ["book/model.ipynb", "book/shift.ipynb", EDGES],
    "ells/paper/_fifo.py": ["book/properties.ipynb", EDGES],
    "ells/paper/_pieces.py": ["book/dp.ipynb", EDGES],
    "ells/paper/_dp.py": ["book/dp.ipynb", EDGES],
    "ells/paper/_brute.py": ["book/dp.ipynb", EDGES],
    "ells/paper/_shift.py": ["book/shift.ipynb", EDGES],
    "ells/paper/_lemma.py": ["book/lemma.ipynb"],
    "ells/paper/_tight.py": [
        "notebooks/tight_families.ipynb",
        "book/one_tariff.ipynb",
        "book/zero_inventory.ipynb",
        EDGES,
    ],
    "ells/paper/_numbers.py": [EDGES],
    "ells/paper/_guards.py": [EDGES],
    "ells/paper/_sample.py": [SEEDS, EDGES],
    "ells/paper/_climb.py": [SEEDS],
    "ells/_model/numbers.py": ["book/lemma.ipynb"],
    "ells_planner/solvers/guarantee.py": [
        "book/pieces.ipynb",
        "book/one_tariff.ipynb",
        "book/special_cases.ipynb",
    ],
}
"""Who must catch a module's faults: its chapters, and then tests for what no chapter shows."""

ONLY = {"ells/_model/numbers.py": "BOUND"}


class Fault(NamedTuple):
    """Writing `wrong` for `right` in a module of ells must stop `notebook`, or those tests."""

    name: str
    notebook: str
    module: str
    right: str
    wrong: str


FAULTS = [
    Fault(
        name="a wrong constant",
        notebook="book/theorem.ipynb",
        module="ells/_model/numbers.py",
        right="math.sqrt(2) + 5) / 7",
        wrong="math.sqrt(2) + 5.01) / 7",
    ),
    Fault(
        name="a reported bound of 1 + 0.6/k",
        notebook="book/pieces.ipynb",
        module="ells_planner/solvers/guarantee.py",
        right="1 + 2 / (pieces + 2 * math.sqrt(2 * pieces))",
        wrong="1 + 0.6 / pieces",
    ),
    Fault(
        name="cases 2 and 3 of Shift swapped",
        notebook="book/shift.ipynb",
        module="ells/paper/_shift.py",
        right="        return 2\n    return 3\n",
        wrong="        return 3\n    return 2\n",
    ),
    Fault(
        name="the first middle supplier in Shift, not the cheapest",
        notebook="book/shift.ipynb",
        module="ells/paper/_shift.py",
        right="cheapest(start, middle, j)",
        wrong="middle[0]",
    ),
    Fault(
        name="the first middle supplier in Property 2, not the cheapest",
        notebook="book/properties.ipynb",
        module="ells/paper/_fifo.py",
        right="cheapest(plan, middle, t)",
        wrong="middle[0]",
    ),
    Fault(
        name="a DP that ignores loss",
        notebook="book/dp.ipynb",
        module="ells/paper/_dp.py",
        right="kept = 1 - problem.loss_rate(i, t - 1)",
        wrong="kept = 1",
    ),
    Fault(
        name="a DP that ignores the cost of backlog",
        notebook="book/dp.ipynb",
        module="ells/paper/_dp.py",
        right="best[b].cost + W",
        wrong="best[b].cost",
    ),
    Fault(
        name="a FIFO exchange that ignores loss",
        notebook="book/properties.ipynb",
        module="ells/paper/_fifo.py",
        right="rate = A(plan.problem, i, p, k)",
        wrong="rate = 1",
    ),
]
"""Faults of meaning, which no rule in mutants.py makes."""

FAULTS += [
    Fault(name, guards.JUDGE, f"{guards.FOLDER}/{module}.py", right, wrong)
    for module, removals in guards.REMOVALS.items()
    for name, (right, wrong) in removals.items()
]
MODULES = list(dict.fromkeys([*JUDGES, *(fault.module for fault in FAULTS)]))


def read(module: str) -> str:
    return (ROOT / module).read_text("utf-8")


def mutated(fault: Fault) -> str:
    """Return the source of the fault's module with the fault in it."""
    source = read(fault.module)
    if source.count(fault.right) != 1:
        raise LookupError(f"{fault.name}: {fault.right!r} must occur once in {fault.module}")
    return source.replace(fault.right, fault.wrong)


def named_trials(module: str) -> list[Trial]:
    sound = definitions(read(module))
    trials = []
    for fault in FAULTS:
        if fault.module != module:
            continue
        for name, node in definitions(mutated(fault)).items():
            text, old = ast.unparse(node), sound[name]
            if text != ast.unparse(old):
                trials.append(Trial(module, name, span(old), fault.name, text, [fault.notebook]))
    return trials


def systematic_trials(module: str) -> list[Trial]:
    trials: list[Trial] = []
    if module not in JUDGES:
        return trials
    for name, lines, label, definition in mutants(read(module)):
        if module in ONLY and name != ONLY[module]:
            continue
        panel = JUDGES[module]
        if "require_" in name:  # No chapter gives bad input.
            panel = [EDGES]
        trials.append(Trial(module, name, lines, label, definition, panel))
    return trials


def harmless(module: str) -> set[tuple[str, str]]:
    """Return the name and label of each of the module's faults that is excused."""
    tables = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text("utf-8"))
    listed = set()
    for entry in tables["harmless"]:
        if entry["module"] == module:
            listed |= {(entry["name"], label) for label in entry["faults"]}
    return listed


def try_all(
    module: str, trials: list[Trial], surveys: dict[str, list[Cell]], jobs: int | None
) -> Counter[str]:
    """Put each fault before its judges in turn, report those that escape, and count outcomes."""
    tally: Counter[str] = Counter()
    for judge in panel_of(trials):
        own = [trial for trial in trials if judge in trial.judges]
        caught = judges.caught_by(surveys[judge], own, jobs)
        trials = [trial for trial in trials if trial not in caught]
        if judge.endswith(".ipynb"):
            tally["caught by a chapter"] += len(caught)
        else:
            tally["caught by a test"] += len(caught)
    excused = harmless(module)
    for trial in trials:
        if (trial.name, trial.label) in excused:
            tally["harmless"] += 1
        else:
            tally["missed"] += 1
            print(f"  MISSED in {trial.name}: {trial.label}")
    for name, label in sorted(excused - {(trial.name, trial.label) for trial in trials}):
        tally["wrongly listed"] += 1
        print(f"  LISTED as harmless, but caught or gone, in {name}: {label}")
    return tally


def panel_of(trials: list[Trial]) -> list[str]:
    """Return the judges of these trials, with the chapters first."""
    panel = dict.fromkeys(judge for trial in trials for judge in trial.judges)
    return sorted(panel, key=lambda judge: judge.endswith(".py"))


def summary(tally: Counter[str]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in tally.items() if count)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[""], help="parts of the names of modules")
    parser.add_argument("--jobs", type=int, help="processes at a time (default: one a core)")
    options = parser.parse_args()
    modules = [module for module in MODULES if any(part in module for part in options.parts)]
    if not modules:
        parser.error(f"no such module; choose from {', '.join(MODULES)}")
    trials = {module: systematic_trials(module) + named_trials(module) for module in modules}

    judges.prepare()
    panel = panel_of([trial for module in modules for trial in trials[module]])
    print(f"running {len(panel)} judges with no fault", flush=True)
    runs = judges.forked(partial(judges.survey, modules=modules), panel, options.jobs)
    surveys = dict(zip(panel, runs, strict=True))
    total: Counter[str] = Counter()
    for module in modules:
        print(f"{module}: {len(trials[module])} faults", flush=True)
        tally = try_all(module, trials[module], surveys, options.jobs)
        print(f"  {summary(tally)}", flush=True)
        total += tally
    print(f"{sum(map(len, trials.values()))} faults: {summary(total)}")
    sys.exit(total["missed"] + total["wrongly listed"] > 0)


if __name__ == "__main__":
    main()
