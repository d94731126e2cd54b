"""The errors that ells raises on purpose."""


class InputError(ValueError):
    """A value is not allowed. The message names the field, the period and the value."""


class InfeasibleError(ValueError):
    """No plan serves all demand, or a given plan breaks a constraint of the model.

    Attributes
    ----------
    period
        The first period that cannot be served, or None.
    keys
        The keys of the problem that were each changed alone, and then allowed a plan.
    """

    def __init__(
        self, *args: object, period: int | None = None, keys: tuple[str, ...] = ()
    ) -> None:
        super().__init__(*args)
        self.period = period
        self.keys = keys


class SolverError(RuntimeError):
    """A solver stopped, at a limit or on numerical trouble, before it had any plan."""
