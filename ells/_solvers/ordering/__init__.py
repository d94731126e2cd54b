"""Plans under a supplier's rules and a store's limits, and with receipts in any period.

``entry`` grades what ``search`` finds. That starts from a ``simple`` plan and bound, and runs the
stock DP of ``program``, whose value is a lower bound. ``follow`` and ``allot`` turn its orders
into a plan. If the two differ, HiGHS gets the model of ``rows`` and ``flows``. ``blame`` explains
a problem that has no plan.

The DP rests on ``ageing`` (rates by age), ``sizes`` (of orders), ``steps`` (what a period does to
the stock), ``labels`` (what is remembered besides) and ``piecewise`` with its ``kernels``.
The arguments are in book/reference/ordering.md.
"""
