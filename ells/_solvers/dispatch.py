"""Which algorithm runs on a problem, and the status that its plan has earned."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model import assumptions
from ells._model.assumptions import Check
from ells._model.cells import Cells, cells
from ells._model.evaluate import evaluate
from ells._model.numbers import BOUND
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.rates import is_function
from ells._model.tariffs import Tariff
from ells._solvers import feasibility, paid
from ells._solvers.classical import is_classical, solve_classical
from ells._solvers.consecutive import solve_consecutive
from ells._solvers.exact import ExactDP
from ells._solvers.functions import solve_functions
from ells._solvers.limits import Clock, LimitError
from ells._solvers.network import network

if TYPE_CHECKING:
    from ells._solvers.prefix import Prefix


class Job:
    """One feasible problem in floats, and what all the dynamic programs need to know of it."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.fifo = assumptions.check_assumption_1(problem)
        self.fifo = self.fifo and assumptions.check_assumption_2(problem)
        self.netting = paid.oldest_first(problem, {})
        self.prefix: Prefix | None = None
        self.regret: float | None = 0.0
        """The most that netting can lose, or None if that is not known."""
        if not problem._paid_lots:
            return
        if self.netting.demand[(periods := feasibility.out_of_reach(problem)) - 1].any():
            reserved = feasibility.from_stock(problem, periods) or {}
            self.netting, self.regret = paid.oldest_first(problem, reserved), None
        elif not (self.fifo and problem.holding._is_linear and problem.backlog._is_linear):
            self.regret = None
        elif self.netting.deliveries and not paid.oldest_first_is_best(problem):
            self._find_prefix()

    def _find_prefix(self) -> None:
        from ells._solvers.prefix import Prefix

        try:
            prefix = Prefix(self.problem, self.netting, self.clock)
            best = prefix.deliveries(prefix.periods - 1, prefix.served[-1])
        except LimitError:
            self.regret = None
        else:
            self.prefix, self.regret = prefix, prefix.regret
            self.netting = self.netting._replace(deliveries=best)

    def exact(self) -> Plan:
        """Return the optimum by the fastest method that is sure to find it."""
        if not self.problem._fits_file:
            plan = self.consecutive(1)
            why = "a cost is a function, so the consecutive DP ran"
            return replace(plan, note=f"{why}; {plan.note}" if plan.note else why)
        if not self.fifo:
            return self._fall_back(self.fifo.reason)
        if self.regret is None:
            return self._fall_back("the best use of opening stock and receipts was not found")
        try:
            return self._dynamic_program()
        except LimitError as error:
            return self._fall_back(str(error))

    def _dynamic_program(self) -> Plan:
        problem, stocked, net = self.problem, self.netting.deliveries, None
        if self.prefix and self.regret:
            net = network(problem, problem.demand, stocked=self.prefix.periods)
            value, M, start = ExactDP(net, self.clock, self.prefix.start).finish()
            stocked, method = self.prefix.deliveries(*start), "exact"
            value += 1e-11 * self.prefix.scale
        else:
            if is_classical(problem):
                value, M = solve_classical(problem, self.netting.demand, self.clock)
                method = "concave"
            elif (net := network(problem, self.netting.demand)).is_concave:
                (value, M), method = solve_consecutive(net, 1, self.clock), "concave"
            else:
                (value, M, _), method = ExactDP(net, self.clock).finish(), "exact"
            value += paid.cost(problem, stocked)
        try:
            plan = self._plan(M, stocked)
        except InfeasibleError as error:
            raise LimitError(f"the exact DP lost its plan in rounding ({error})") from None
        if not plan.cost <= value * (1 + 1e-9):
            raise LimitError("the exact DP lost its optimum in rounding")
        return _graded(plan, method, 1, 0.0, net.doubt(plan.cost) if net else "")

    def _fall_back(self, reason: str) -> Plan:
        """Run HiGHS. If it proves nothing, keep the better of its plan and a consecutive one."""
        from ells._solvers.milp import solve_milp

        plans, failure = [], None
        try:
            plans.append(solve_milp(self.problem, max(self.clock.left, self.clock.limit / 10)))
        except SolverError as error:
            failure = error
        if not plans or plans[0].status != "optimal":
            self.clock = Clock(max(self.clock.left, self.clock.limit / 10))
            try:
                plans.append(self.consecutive(1))
            except (SolverError, InputError):
                if not plans:
                    raise SolverError(f"{reason}, and {failure}") from None
        plan = min(plans, key=lambda candidate: candidate.cost)
        bounds = [p.lower_bound for p in plans if p.lower_bound]
        notes = [reason, str(failure)] if failure else [f"{reason}, so HiGHS ran", plans[0].note]
        notes += ["this is the consecutive DP's plan"] if plan.method != "milp" else []
        plan = replace(plan, note="; ".join(filter(None, notes)))
        if plan.status == "optimal" or not bounds:
            return plan
        return replace(plan, status="bounded", lower_bound=min(max(bounds), plan.cost))

    def consecutive(self, pieces: int) -> Plan:
        """Return the best consecutive plan for the demand that netting leaves."""
        problem, demand = self.problem, self.netting.demand
        concave = all(map(_is_concave, _costs(problem)))
        pieces = 1 if concave and self.fifo else pieces  # Finer pieces cannot beat the optimum.
        if problem._fits_file:
            net = network(problem, demand, fifo=bool(self.fifo), whole=not concave)
            plan = self._plan(solve_consecutive(net, pieces, self.clock)[1])
            doubt = net.doubt(plan.cost)
        else:
            M, doubt = solve_functions(problem, demand, pieces, self.clock)
            plan = self._plan(M)
        holds: Check = self.fifo and assumptions.check_economies_of_scale(problem)
        if self.regret is None:
            holds = holds and Check(None, "opening stock and receipts may have a better use")
        # A demand has at most three suppliers only if waiting is priced by the unit.
        ratio = min(BOUND, 1 + 2 / pieces) if problem.backlog._is_linear else BOUND
        doubt = doubt or holds.reason
        return _graded(plan, "consecutive", 1 if concave else ratio, self.regret or 0.0, doubt)

    def _plan(self, M: Cells, stocked: paid.Deliveries | None = None) -> Plan:
        stocked = self.netting.deliveries if stocked is None else stocked
        return evaluate(self.problem, cells(stocked, M.quantity.dtype)._join(M) if stocked else M)


def _graded(plan: Plan, method: str, ratio: float, regret: float, doubt: str) -> Plan:
    """Give a status to a plan that is within `ratio` of the optimum but for `regret` or `doubt`."""
    if plan.cost == 0 or (not doubt and ratio == 1 and regret == 0):
        return replace(plan, status="optimal", lower_bound=plan.cost, method=method)
    if doubt:
        return replace(plan, method=method, note=doubt)
    note = f"leaving some stock unused might save up to {regret:.6g}" if regret else ""
    bound = max(plan.cost - regret, 0.0) / ratio
    return replace(plan, status="bounded", lower_bound=bound, method=method, note=note)


def _costs(problem: Problem) -> list[object]:
    """Return every cost of the problem that is not a price a unit."""
    curved = (rates._flat for rates in (problem.holding, problem.backlog) if not rates._is_linear)
    return [c for c, _ in problem._tariffs] + [c for flat in curved for c in flat if is_function(c)]


def _is_concave(cost: object) -> bool:
    return isinstance(cost, Tariff) and cost._is_concave
