"""The exact DP over piecewise-linear value functions, for any tariff.

F_i(s) is the least cost of the first s units of demand from the lots up to i. A point s on that
axis is a period and an offset into its demand: (t, start) and (u, end) in the kernels.

``search`` is the way in. ``program`` holds one run, whose ``stages`` turn F_{i−1} into F_i with
the operations of ``envelope`` and ``moves``, on the axis as one ``lot`` sees it. ``history``
remembers the orders, and reads the plan back.

Where the pieces crowd, ``rounds`` takes over. It bounds the cost to come on a ``grid``, by a
``relaxation`` of the ``orders``, and has the stages drop pieces by that bound (``pruning``).
"""
