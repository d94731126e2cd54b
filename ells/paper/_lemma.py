"""The three terms of Lemma 1, and the costs that make them worst."""

from ells.paper._numbers import Amount, Number


def increments(
    alpha: Amount, beta: Amount, c1: Amount, c2: Amount, c3: Amount
) -> tuple[Number, Number, Number]:
    """Return the three terms of Lemma 1: Δ₁, Δ₂ and Δ₃ for one unit of demand.

    Each bounds the extra cost of handing a split demand to its first, middle or last supplier.
    The taker pays its average cost c on the share that it gains. A middle lot that loses serves
    nothing else, so all its cost βc₂ is saved. An outer lot may still have other demands to
    serve, and a smaller lot need not be cheaper, so no saving is counted there.

    >>> increments(0.25, 0.5, 4, 2, 4)
    (2.0, 1.0, 2.0)
    """
    T1 = (1 - alpha) * c1 - beta * c2
    T2 = (1 - beta) * c2
    T3 = (alpha + beta) * c3 - beta * c2
    return T1, T2, T3


def worst_costs(alpha: Amount, beta: Amount) -> tuple[Number, Number, Number]:
    """Return the c₁, c₂ and c₃ of weighted mean 1 whose least increment is largest.

    The three increments are then equal.

    >>> [round(term, 4) for term in increments(0.5, 0, *worst_costs(0.5, 0))]
    [0.5, 0.5, 0.5]
    """
    c1 = 1 / (1 - alpha)
    c3 = 1 / (alpha + beta)
    mean = alpha * c1 + beta + (1 - alpha - beta) * c3
    return c1 / mean, 1 / mean, c3 / mean
