"""Cells to periods: how a date is spelt, and the calendar that a column of them makes."""
