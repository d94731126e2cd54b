"""Cells to one series an item: the header, what each column holds, and the sums."""
