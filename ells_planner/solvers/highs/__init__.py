"""HiGHS, and the mixed-integer model that needs none of the paper's assumptions.

``driver`` gives any model to HiGHS, and has ``watch`` run a ``worker`` on it against the clock.
``model`` writes BP on a band of arcs, with the rows of ``trucks``, and ``banded`` widens the band.
"""
