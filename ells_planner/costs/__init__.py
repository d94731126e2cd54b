"""From flags and a costs file to each item's problem.

``layers`` says which value counts for an item. ``opening`` and ``table`` read the files.
``dates`` and ``supplier`` turn what is given by date into the periods of the ``horizon``.
``by_period`` adds a demand table's own costs. ``mismatches`` finds costs that do not fit the demand
or each other.
"""
