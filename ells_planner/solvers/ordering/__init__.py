"""Plans under a supplier's rules and a store's limits, and with receipts in any period.

``entry`` is the way in. It grades what ``improve`` finds, or has ``blame`` explain why there is no
plan. ``improve`` takes these steps until the plan meets the bound:

1. ``simple``: a plan and a bound in one pass.
2. The stock DP. ``program`` runs the ``recursion`` backwards, for a lower bound, and ``trace``
   reads off its orders. ``follow`` and ``allot`` turn them into a plan.
3. ``cycles``: a search over the real stock.
4. ``highs_model``, on top of ``highs_flows``.

The DP works on a simplified ``store`` with its ``labels``, in some ``detail``, with the functions
of ``piecewise`` and its ``kernels``. ``ageing`` and ``sizes`` tabulate rates and order sizes for
all steps. The arguments are in book/stock_dp.ipynb.
"""
