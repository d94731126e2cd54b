"""The model BP: its data, its one evaluator and the checks of its assumptions.

- A ``problem`` is made of ``tariffs``, ``rates``, ``stock`` and a supplier's ``rules``.
- ``evaluate`` makes a ``plan`` of deliveries, by ``levels`` and ``pricing``.
- ``assumptions`` checks the paper's hypotheses.
- ``ordering`` evaluates what goes beyond the paper: packs, limits and lost sales.

The other modules check input, do arithmetic in any kind of number, and show a plan.
"""
