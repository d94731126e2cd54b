"""From flags and a costs file to the keys of each item's problem.

``layers`` says which value counts for an item. ``opening`` and ``table`` read the files,
``dates`` turns what is given by date into periods, and ``oversights`` looks for likely mistakes.
"""
