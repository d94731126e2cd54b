"""The solvers behind :func:`ells.solve`. Each hands its deliveries to the one evaluator."""
