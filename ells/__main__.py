"""``python -m ells`` is the ``ells`` command."""

from ells_planner.command import main

if __name__ == "__main__":
    main(prog_name="ells")
