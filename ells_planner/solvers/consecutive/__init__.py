"""The consecutive DP, in which later demand never has an earlier supplier.

``blocks`` is the compiled DP for tariffs and linear rates, and ``functions`` the same DP for costs
that are functions.
"""
