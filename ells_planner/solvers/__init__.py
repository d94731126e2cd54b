"""The solvers, in floats.

``solve`` checks the arguments and builds one ``common.instance.Instance``, which is all that a
solver sees of the problem. ``dispatch`` says which method runs when and which status it earns,
with the proven factors in ``guarantee`` and the choice among the dynamic programs in ``optimum``.
Each method has a folder: ``consecutive``, ``exact``, ``quick``, ``highs`` and ``ordering``, with
``paid_lots`` for goods that are paid for already and ``common`` for what they share.

Periods count from 0 in arrays and kernels, and from 1 in deliveries and messages.
"""
