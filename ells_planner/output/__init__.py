"""Plans on a terminal and in files."""
