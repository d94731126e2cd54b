"""One sheet of a workbook as a grid.

Calamine gives the values, but shows an error as an empty cell and knows nothing of formulas,
formats or hidden cells. A module for each format looks these up in the file, as a `Survey`.
"""
