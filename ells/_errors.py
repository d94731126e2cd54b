"""The errors that ells raises on purpose."""


class InputError(ValueError):
    """A value is not allowed. The message names the field, the period and the value."""


class InfeasibleError(ValueError):
    """No plan serves all demand, or a given plan breaks a constraint of the model."""


class SolverError(RuntimeError):
    """A solver stopped, at a limit or on numerical trouble, before it had any plan."""
