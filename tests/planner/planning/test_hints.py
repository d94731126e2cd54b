"""A hint names a true misspelling or a known synonym, and nothing that only looks alike."""

import pytest

from ells._model.hints import meant_key, meant_name

KEYS = [
    *("setup", "unit", "minimum", "holding", "loss", "backlog", "shelf_life", "max_delay"),
    *("lead_time", "initial_stock", "pack", "min_order", "max_order", "safety_stock"),
    *("max_stock", "lost_sale", "delivery_days", "order_days"),
]


@pytest.mark.parametrize(
    ("word", "key"),
    [
        ("holdng", "holding"),
        ("setpu", "setup"),
        ("ShelfLife", "shelf_life"),
        ("intial_stok", "initial_stock"),
        ("lost_sales", "lost_sale"),
        ("MOQ", "min_order"),
        ("on hand", "initial_stock"),
        ("price", "unit"),
    ],
)
def test_a_slip_or_a_synonym_gets_its_key(word, key):
    assert meant_key(word, KEYS) == key


@pytest.mark.parametrize(
    "word",
    [
        *("closing_stock", "final_stock", "maximum", "min_stock", "min_delay", "mix_order", "max"),
        *("lost", "cost", "back", "units", "delivery_date", "reorder_point", "selling_price", ""),
    ],
)
def test_a_word_with_another_meaning_gets_no_hint(word):
    assert meant_key(word, KEYS) is None


def test_a_synonym_of_a_key_that_is_not_allowed_here_gets_no_hint():
    assert meant_key("MOQ", ["setup", "unit", "minimum"]) is None


def test_a_name_gets_a_hint_only_if_one_other_is_a_slip_away():
    assert meant_name("Mlik", ["milk", "tea"]) == "milk"
    assert meant_name("butter", ["milk", "tea"]) is None
    assert meant_name("item 7", ["item 8"]) is None
    assert meant_name("pea", ["tea", "pear"]) is None


@pytest.mark.parametrize(
    ("flags", "hint"),
    [
        ("--holdng 1", "--holding"),
        ("--on-hand 1", "--initial-stock"),
        ("--shelf_life 1", "--shelf-life"),
        ("--maximum 1", None),
        ("--closing-stock 1", None),
        ("--item butter", None),
    ],
)
def test_flags_and_items_follow_the_same_rule(write, run, flags, hint):
    write("milk\n1\n")
    message = run(f"plan demand.csv --setup 1 {flags}", 2).stderr
    if hint:
        assert f"did you mean {hint!r}?" in message
    else:
        assert "did you mean" not in message.lower()
