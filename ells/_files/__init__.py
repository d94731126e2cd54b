"""Problem, costs and demand files in; order lists and plan files out."""
