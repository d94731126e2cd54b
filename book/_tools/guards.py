"""The conditions of the stock DP's proofs, each with the edit that removes it from the code.

Every removal gives a false bound, on a problem that the judge holds. Most other faults in these
modules only weaken the bound, so they get no systematic mutants.
"""

FOLDER = "ells_planner/solvers/ordering"
JUDGE = "tests/planner/ordering/test_guards.py"

REMOVALS = {
    "store": {
        "a refund with max_stock": (" or rules.max_stock.min() < math.inf", ""),
        "a refund with a safety stock": ("if rules.safety.any() or ", "if "),
        "a refund with backlog": (" or ageing.waiting_ages(instance):", ":"),
        "a refund where young lots die": (" or loss[bruised].max() == 1", ""),
        "bruising with no refund": ("= refund or 0.0", "= 0.0"),
        "no drop where loss is understated": ("= understates_loss or (", "= ("),
        "no drop with loss and backlog": ("(loses or ages > 1)", "ages > 1"),
        "no drop on arrival": ("self.drops_always or ages > 1", "self.drops_always"),
        "whole packs despite loss": ("(self.drops_on_arrival or loses)", "self.drops_on_arrival"),
        "a price where loss is understated": ("not understates_loss and ", ""),
        "a price where loss is uneven": (
            "not ((loss == loss[:, :1]) | (loss == 1)).all()",
            "False",
        ),
        "a price with backlog and uneven holding": (" and np.ptp(rates.holding) == 0", ""),
        "a price with backlog and loss that varies": ("np.ptp(partial) == 0 and ", ""),
        "a price with a safety stock": ("age == EMPTY or self.keeps_safety", "age == EMPTY"),
        "a price for stock that has expired": ("if oldest > self.oldest:", "if False:"),
        "the oldest tracked with uneven loss": (" and _expires(rates)", ""),
        "falling levels taken as they are": ("(np.diff(safety) >= 0).all()", "True"),
        "levels that count demand that waits": ("not can_wait and instance", "instance"),
        "levels that count lost sales": (" and instance.rules.lost_sale == math.inf", ""),
        "levels eased for too short a life": (
            "self.last_period(t, 0) + 1",
            "instance.last_use[t]",
        ),
    },
    "labels": {
        "a deadline for stock that is gone": (
            "if age == EMPTY:  #",
            "if age == EMPTY and label.deadline > t:  #",
        ),
        "no whole handover to an opening lot": (
            "quantity < self._store.safe_lot(0, new_age)",
            "False",
        ),
        "young lots that do not add up": ("min(label.young + size, self._measures)", "size"),
        "no deadline is kept": ("label.young and t <= label.deadline", "False"),
    },
    "recursion": {
        "max_stock before the drop": ("if self.store.drops_always:  #", "if False:  #"),
        "whole packs despite lost sales": (" and rules.lost_sale == math.inf", ""),
    },
}
