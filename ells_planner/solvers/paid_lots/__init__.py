"""Opening stock and receipts: whether they make a plan possible, and how best to use them."""
