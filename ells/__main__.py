"""``python -m ells`` is the ``ells`` command."""

from ells._cli import main

if __name__ == "__main__":
    main(prog_name="ells")
