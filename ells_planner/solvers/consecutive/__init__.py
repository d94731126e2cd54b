"""The consecutive DP, in which later demand never has an earlier supplier.

``blocks`` is the compiled DP for tariffs and linear rates, ``classical`` its fast path for one
setup and one price, and ``functions`` the same DP for costs that are functions.
"""
