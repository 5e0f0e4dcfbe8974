"""What the engine is asked about the Hecke algebra with equal parameters, on plain elements."""

from ..coxeter.system import CoxeterSystem, Plain
from ..types import Polynomial
from . import modules
from .modules import Listing, Module, Support


def extremal(system: CoxeterSystem, w: Plain) -> list[tuple[Plain, Polynomial]]:
    """The x <= w with all descents of w, longest first, each with `P_{x,w}`."""
    support = Support(Module(system), w)
    elements, polynomials = support.run(lambda engine: engine.extremal(support.w))
    return list(zip(support.lifted(elements), polynomials))


def edges(system: CoxeterSystem, w: Plain) -> dict[Plain, int]:
    r"""The nonzero `\mu(x, w)` with x < w."""
    support = Support(Module(system), w)
    found = support.run(lambda engine: engine.edges(support.w))
    elements = support.lifted([support.system.arithmetic.product(word) for word, _ in found])
    return dict(zip(elements, [mu for _, mu in found]))


def ideal(system: CoxeterSystem, w: Plain, instead: str = "") -> list[Plain]:
    """The x <= w.  ``instead`` is the advice for when they are too many."""
    return modules.ideal(Module(system), w, instead)


def column(system: CoxeterSystem, w: Plain, instead: str = "") -> Listing:
    """The x <= w, and their `P_{x,w}`."""
    return modules.column(Module(system), w, None, instead)
