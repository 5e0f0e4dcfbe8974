"""The compiled p-canonical bases: one for each module and prime, kept for later questions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from ..coxeter.parabolic import ParabolicSubgroup, parabolic_datum, parabolic_subgroup
from ..coxeter.root_data import RootDatum
from ..coxeter.system import Word
from ..kernel.p_canonical import PCanonical
from ..runtime.compiled import Compiled
from ..runtime.limits import LimitError

T = TypeVar("T")

#: The kernel's table of minimal roots grows with the cube of the rank.
MOST_GENERATORS = 64
#: The kernel recurses along a word, on the machine's stack.
LONGEST_ELEMENT = 1000
LARGEST_CARTAN_NUMBER = 2**31 - 1

#: Above this rank, a kernel is made for the generators that occur only.
_SMALL_RANK = 16


@dataclass(frozen=True)
class Setting:
    """The antispherical module of ``J`` in characteristic ``p``, or its part that has only these ``letters``."""

    datum: RootDatum
    p: int
    J: frozenset[int]
    letters: Word

    @classmethod
    def around(cls, datum: RootDatum, p: int, J: Iterable[int], letters: Iterable[int]) -> "Setting":
        """A setting that has these letters."""
        rank = datum.system.rank
        used = tuple(range(rank) if rank <= _SMALL_RANK else sorted(set(letters)))
        if len(used) > MOST_GENERATORS:
            raise LimitError(f"too many generators for a p-canonical element: {len(used)}, past {MOST_GENERATORS}")
        return cls(datum, p, frozenset(J).intersection(used), used)

    @property
    def subgroup(self) -> ParabolicSubgroup:
        """The group that the kernel sees."""
        return parabolic_subgroup(self.datum.system, self.letters)

    def word(self, letters: Word) -> Word:
        """The word in the kernel's numbering."""
        require_short(len(letters))
        return letters if len(self.letters) == self.datum.system.rank else self.subgroup.word(letters)

    def cartan(self) -> list[list[int]]:
        """The Cartan matrix in the kernel's numbering."""
        return list(map(list, parabolic_datum(self.datum, self.subgroup).cartan))

    def new_kernel(self, deduces: bool = True) -> PCanonical:
        """Without ``deduces``, it uses an intersection form wherever positivity leaves a choice."""
        cartan, J = self.cartan(), list(self.subgroup.word(sorted(self.J)))
        if any(-entry > LARGEST_CARTAN_NUMBER for row in cartan for entry in row):
            raise LimitError(f"an entry of the Cartan matrix is below -{LARGEST_CARTAN_NUMBER}")
        subgroup = self.subgroup
        element = tuple if subgroup.is_whole and not subgroup.system.is_symmetric_group else subgroup.product
        return PCanonical(subgroup.system.bonds(), cartan, self.p, J, element, deduces)


def require_short(length: int) -> None:
    """Refuse an element that is too long for the kernel."""
    if length > LONGEST_ELEMENT:
        raise LimitError(f"too many letters for a p-canonical element: {length}, past {LONGEST_ELEMENT}")


def run(setting: Setting, task: Callable[[PCanonical], T], afresh: bool = False) -> T:
    """Run the task on the kernel of this setting, or on a new one, with progress and under the memory budget."""
    compiled = Compiled(lambda _: setting.new_kernel(), "p-canonical basis", "elements", key=setting)
    if afresh:
        compiled.forget()
    return compiled.run(task)
