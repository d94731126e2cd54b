"""Many independent items, on all cores."""
