"""The mixed-integer model for HiGHS, which needs none of the paper's assumptions.

``model`` writes it, ``watch`` runs a ``worker`` on it against the clock, and ``search``
starts from a quick plan and a relaxation's bound and lets HiGHS improve both.
"""
