"""From flags and a costs file to each item's problem.

``layers`` says which value counts for an item. ``opening`` and ``table`` read the files, and
``dates`` turns what is given by date into periods. ``by_period`` adds a demand table's own costs.
``mismatches`` finds costs that do not fit the demand or each other, and ``problems`` hands the rest
to the model.
"""
