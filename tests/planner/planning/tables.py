"""Small tables written on one line, and what ``ells plan --json`` made of them."""

import json
import re
import shlex

PLAN = "plan demand.csv --setup 40 --json"


def as_csv(text):
    """Write `` / `` as a new line, and D2 as 2026-03-02."""
    return re.sub(r"\bD(\d)", r"2026-03-0\1", text.replace(" / ", "\n")) + "\n"


def plans(result):
    return json.loads(result.stdout)["items"]


def demands(result):
    return {name: plan["problem"]["demand"] for name, plan in plans(result).items()}


def commands(result):
    """Return the commands that a message offers."""
    return [shlex.split(line) for line in re.findall(r"^  ells (plan .*)", result.stderr, re.M)]
