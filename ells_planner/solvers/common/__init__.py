"""What the methods share: the view of a problem, its limits, and the reach of a lot."""
