"""From someone's file to an order list.

Data flows down this list, and a part imports only what stands above it.

``limits``, ``notes``, ``doubts``, ``reading_options``
    What all readers share: the largest input, the warnings, a doubt, and the user's answers.
``sheets``
    Bytes to cells.
``calendar``
    Cells to periods.
``layout``
    Cells to one series an item.
``trials``
    Readings with likely answers, which find all doubts about a demand file at once.
``demand``, ``problem_file``, ``costs``
    The three kinds of file that a planner brings.
``batch``
    Many problems, on all cores.
``output``
    Plans on a terminal and in files.
``command``
    The ``ells`` command, which wires the rest together.
"""
