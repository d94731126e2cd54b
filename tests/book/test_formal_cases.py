"""The costs that Coq proves in book/formal/statements/ByHand.v are those that the Python gives."""

import math
import re
from fractions import Fraction
from pathlib import Path

import pytest

from ells import ByAge, Problem, Tariff, paper

SOURCE = (Path(__file__).parents[2] / "book/formal/statements/ByHand.v").read_text("utf-8")
TOKEN = re.compile(r"\d+(?: / \d+)?|\w+|[][;]")


def read_term(tokens):
    """Take a number, a list, or a constructor with its arguments from the front of `tokens`."""
    token = tokens.pop(0)
    if token[0].isdigit():
        return Fraction(token.replace(" ", ""))
    if token == "[":
        items = [read_term(tokens)]
        while tokens.pop(0) == ";":
            items.append(read_term(tokens))
        return items
    arguments = []
    while tokens and tokens[0] not in (";", "]"):
        arguments.append(read_term(tokens))
    return (token, *arguments)


def read_example(body):
    _, *parts = re.split(r"(\w+) :=", body)
    fields = {}
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        assert re.fullmatch(r"[\s()]*", TOKEN.sub("", text)), f"cannot read {name} := {text}"
        fields[name] = read_term(TOKEN.findall(text))
    return fields


def charge(term, banned):
    match term:
        case ("Banned",):
            return banned
        case ("Rate", price):
            return Tariff(unit=price)
        case ("Tariff", setup, price, minimum):
            return Tariff(setup=setup, unit=price, minimum=minimum)
        case ("Tiers", first, limit, second):
            return Tariff(incremental=[(0, first), (limit, second)])
        case Fraction():
            return term
    raise ValueError(f"not a charge: {term}")


def problem_of(example):
    n = len(example["demands"])

    def schedule(field, banned=math.inf):
        kind, terms = example[field]
        values = [charge(term, banned) for term in terms]
        if kind == "ByAge":
            return ByAge(values)
        return values + values[-1:] * (n - len(values))

    return Problem(
        example["demands"],
        schedule("ordering", banned=None),
        holding=schedule("holding"),
        backlog=schedule("backlog"),
        loss=schedule("loss"),
    ).as_exact()


RECORDS = re.findall(r"Definition (\w+) : example := \{\|(.*?)\|\}\.", SOURCE, re.DOTALL)
EXAMPLES = {name: read_example(body) for name, body in RECORDS}


def test_coq_and_python_check_the_same_examples():
    claimed = re.search(r"Definition cases_by_hand .*?\[(.*?)\]", SOURCE, re.DOTALL)[1]
    assert re.findall(r"\w+", claimed) == list(EXAMPLES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_python_gives_the_costs_that_coq_proves(name):
    problem = problem_of(EXAMPLES[name])
    for kind, given, proved in EXAMPLES[name]["results"]:
        if kind == "Plan":
            deliveries = {(int(i), int(t)): quantity for _, i, t, quantity in given}
            cost = paper.price(problem, deliveries)
        else:
            cost = paper.consecutive_dp(problem, pieces=int(given)).cost
        assert isinstance(cost, int | Fraction)
        assert cost == proved
