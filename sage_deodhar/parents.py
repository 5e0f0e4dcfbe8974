"""What all sets and elements of the package have in common: laziness, equality and pickling."""

import builtins
import operator
import pkgutil
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import islice, tee
from typing import Any, TypeVar

from sage.categories.category import Category
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import randrange
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .runtime.limits import LimitError, require_memory, require_within

T = TypeVar("T")

#: What ``__reduce__`` returns: something to call, and its arguments.
Recipe = tuple[Callable[..., Any], tuple[object, ...]]

#: Why a test fails: the ``'condition'``, and the objects that break it.
Witness = dict[str, Any]
#: The answer of a test, and with ``certificate`` also its witness.
Verdict = bool | tuple[bool, Witness | None]

POLYNOMIALS = PolynomialRing(ZZ, "q")


class Deferred:
    """Stands for what a recipe makes, and pickles as that recipe."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        return self._recipe[0](*self._recipe[1])(*arguments, **keywords)

    def __getitem__(self, index: object) -> Any:
        return self._recipe[0](*self._recipe[1])[index]

    def __reduce__(self) -> Recipe:
        return self._recipe


def by_name(name: str, *arguments: object) -> Recipe:
    """The recipe ``sage_deodhar.name(*arguments)``, which does not say in which module that is defined."""
    return Deferred((pkgutil.resolve_name, (f"sage_deodhar:{name}",))), arguments


def by_method(owner: object, method: str, *arguments: object) -> Recipe:
    """The recipe ``owner.method(*arguments)``."""
    return operator.methodcaller(method, *arguments), (owner,)


def weighted_choice(options: Sequence[T], weights: Iterable[int]) -> T:
    """A random option, with exact integer weights, from Sage's random state."""
    weights = list(weights)
    ticket = randrange(int(sum(weights)))
    for option, weight in zip(options, weights):
        ticket -= weight
        if ticket < 0:
            return option
    raise ValueError("there are more weights than options")


def depth_first(root: T, children: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """The nodes of a tree in preorder, at any depth."""
    stack = [iter([root])]
    while stack:
        for node in stack[-1]:
            yield node
            stack.append(iter(children(node)))
            break
        else:
            stack.pop()


def verdict(witness: Witness | None, certificate: bool) -> Verdict:
    """The answer of a test that fails exactly when there is a witness, in Sage's way with certificates."""
    return (witness is None, witness) if certificate else witness is None


def abridged(items: Sequence[object]) -> str:
    """A list as text, without its middle if it is long."""
    shown = [*items[:10], "...", *items[-10:]] if len(items) > 40 else items
    return "[" + ", ".join(map(str, shown)) + "]"


def raise_if_undecided(error: Exception) -> None:
    """
    For ``in``, which answers False to whatever it cannot read.

    Input that is too long to read is no member.  But work that stopped at a limit has not shown that.
    """
    if isinstance(error, LimitError) and not re.search(r"limits\.(permutation_size|rank|word_length)", str(error)):
        raise error


class LazySet(UniqueRepresentation, Parent):
    """
    A finite set that is listed only on request.

    A subclass gives ``__iter__``, ``cardinality``, ``_draw``, ``__reduce__``, and an
    ``_element_constructor_`` that refuses whatever is not in the set.
    """

    def __init__(self, facade: object = None, category: Category | None = None) -> None:
        Parent.__init__(self, facade=facade, category=category or FiniteEnumeratedSets())

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        # Sage's search for a conversion would keep every such parent alive, and has nothing to find.
        return self._element_constructor_(*arguments, **keywords)

    def __contains__(self, candidate: object) -> bool:
        try:
            self._element_constructor_(candidate)
        except (TypeError, ValueError) as error:
            raise_if_undecided(error)
            return False
        return True

    def __len__(self) -> int:
        # list() and sorted() ask for the length first, which is our chance to refuse.
        count = self.cardinality()
        require_within("listing", count, "elements to list", "use cardinality(), random_element(), `in` or a loop")
        if count > 10_000:
            first = next(iter(self))
            each = 100 + sys.getsizeof(getattr(first, "_data", None) or getattr(first, "_list", first))
            require_memory(count * each, f"a list of {count} elements")
        return int(count)

    def __bool__(self) -> bool:
        try:
            return not self.is_empty()
        except (LimitError, MemoryError):  # only a large set is refused
            return True

    def __reversed__(self) -> Iterator[Element]:
        return reversed(self.list())

    def rank(self, x: Any) -> int | None:
        """
        Return the position of ``x`` in a loop over the set, from 0, or ``None`` if it is not in the set.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: Masks([1, 2, 1]).rank("101")
            5
        """
        x, again = tee(x) if isinstance(x, Iterator) else (x, x)
        return operator.indexOf(self, self(again)) if x in self else None

    # By this name Sage's TestSuite knows that the set has no quick ranking, and does not try it on a huge one.
    _rank_from_iterator = rank

    def next(self, x: object) -> Element:
        """
        Return the element that follows ``x`` in a loop over the set.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: Masks([1, 2, 1]).next("101")
            110
        """
        return self._next_from_iterator(self(x))

    def is_empty(self) -> bool:
        """
        Return whether the set is empty.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: Masks([1, 2, 3]).with_defects([3]).is_empty()
            True
        """
        return next(iter(self), None) is None

    def random_element(self) -> Element:
        """
        Return a uniformly random element, from Sage's random state.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: M = Masks([1, 2, 1])
            sage: M.random_element() in M
            True
        """
        if self.is_empty():
            raise EmptySetError("an empty set has no random element")
        return self._draw()

    def _draw(self) -> Element:
        return next(islice(self, randrange(len(self)), None))

    def tuple(self) -> "builtins.tuple[Element, ...]":
        """
        Return all elements, if they number at most ``limits.listing``.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: Masks([1, 2]).tuple()
            (00, 01, 10, 11)
        """
        return tuple(self)

    def list(self) -> "builtins.list[Element]":
        """
        Return all elements, if they number at most ``limits.listing``.

        EXAMPLES::

            sage: from sage_deodhar import Masks
            sage: Masks([1, 2]).list()
            [00, 01, 10, 11]
        """
        return list(self)


class DataElement(Element):
    """An immutable element that is its parent and ``_data``, in the form that the parent reads."""

    _data: Any

    def __init__(self, parent: Parent, data: Hashable) -> None:
        Element.__init__(self, parent)
        self._data = data

    def __hash__(self) -> int:
        return hash(self._data)

    def __bool__(self) -> bool:
        return True

    def _richcmp_(self, other: "DataElement", op: int) -> bool:
        return (operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge)[op](
            self._data, other._data
        )

    def __reduce__(self) -> Recipe:
        return self.parent(), (self._data,)
