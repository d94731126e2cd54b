"""A good plan and a lower bound at once, in memory linear in the horizon, with no assumptions."""
