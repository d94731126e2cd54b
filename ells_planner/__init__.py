"""The planner: fast solvers, and the way from someone's file to an order list.

It has no public names of its own. Call it through ``ells.solve`` and its neighbours, or the
``ells`` command. A part imports only ``ells`` and what stands above it in this list.

``jit``
    Runs a kernel as Python or compiled.
``replay``
    What given orders do to stock that is used oldest first.
``solvers``
    From a problem to a plan.
``limits``, ``notes``, ``reading_options``
    What all readers share: the largest input, the warnings, a doubt, and the user's answers.
``sheets``
    Bytes to cells.
``calendar``
    Cells to periods.
``layout``
    Cells to one series an item.
``trials``
    Trial readings, which find all doubts about a demand file at once.
``demand``, ``problem_file``, ``costs``
    The three kinds of file that a planner brings.
``batch``
    Many problems, on all cores.
``output``
    Plans on a terminal and in files.
``command``
    The ``ells`` command, which wires the rest together.
"""

__all__: list[str] = []
