"""
The owner of all compiled state, and the one policy for how long it lives.

A kernel object is *taken out* of the cache while it works, and put back afterwards.  So the cache holds only objects
that are consistent and unused: any of them may be freed at any time, and a forked child may use all that it finds.

- **Threads.**  A thread waits for another that works with the same state, so as to use its results.  If it is itself
  in the middle of such work, it makes a second copy instead.  So no two threads can wait for each other.  Tasks that
  ``threads.py`` runs side by side have a copy each.
- **Eviction.**  Past a quarter of ``limits.memory``, shared state other than that in use is freed, and that one is told
  to ``free_caches()``.  Work that runs out of memory frees everything, and starts once more if that has made room.
- **Forks.**  A child shares its parent's pages, so their bytes do not count against its budget.
"""

import os
import threading
import weakref
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any, Generic, TypeVar

from ..kernel.engine import Kernel, allow_memory, memory_used
from .limits import limits
from .progress import Progress
from .threads import role

S = TypeVar("S", bound=Kernel)
T = TypeVar("T")

_MOST_SHARED = 32
_BYTES_OF_AN_OBJECT = 400


class _Thread(threading.local):
    is_working = False


#: The state that handles share, the most recently used last.
_shared: dict[Hashable, Kernel] = {}
#: The handles that have a cache of their own.
_private: "set[weakref.ref[Compiled[Any]]]" = set()
#: They only save work: a thread that does not wait finds the state taken out, and makes its own.
_locks: "dict[Hashable, threading.Lock]" = {}
_thread = _Thread()
_large_caches: list[Callable[[], object]] = []
_small_caches: list[Callable[[], object]] = []
_inherited = 0


def _after_fork() -> None:
    global _locks, _inherited
    _locks, _inherited = {}, memory_used()


os.register_at_fork(after_in_child=_after_fork)


def bytes_held() -> int:
    """The bytes of the kernel that count against ``limits.memory``."""
    global _inherited
    used = memory_used()
    if used < _inherited:
        _inherited = used
    return used - _inherited


def on_clear(forget: Callable[[], object], *, is_large: bool = True) -> None:
    """Have :func:`clear_caches` call this.  A large cache is also cleared whenever memory runs short."""
    (_large_caches if is_large else _small_caches).append(forget)


def _forget(cache: dict[Hashable, Kernel], keys: list[Hashable]) -> None:
    for key in keys:
        if (state := cache.pop(key, None)) is not None:
            state.close()


def _evict(keys: list[Hashable] | None = None) -> None:
    """Free the large caches and the shared state with these keys, or by default all state."""
    for reference in list(_private):
        if keys is None and (handle := reference()):
            handle.forget()
    _forget(_shared, list(_shared) if keys is None else keys)
    for forget in _large_caches:
        forget()


def _new_lock(key: Hashable) -> "threading.Lock":
    if len(_locks) >= 2 * _MOST_SHARED:
        for old, lock in list(_locks.items()):
            if not lock.locked():
                _locks.pop(old, None)
    return _locks.setdefault(key, threading.Lock())


def _make_room(wanted: Hashable) -> None:
    # Python's objects are not under the kernel's budget, so they are estimated.
    objects = _BYTES_OF_AN_OBJECT * sum([state.objects for state in list(_shared.values())])
    if bytes_held() + objects > limits.memory // 4:
        _evict([key for key in list(_shared) if key != wanted or objects >= limits.memory // 8])


def clear_caches() -> None:
    """
    Forget all that was computed so far, and free its memory.

    Nothing needs this: past a quarter of ``limits.memory`` only the group in use keeps its cache, and it gives
    that up when the budget runs out.  A table that is asked again computes again.

    EXAMPLES::

        sage: from sage_deodhar import clear_caches, kl_polynomial
        sage: clear_caches()
        sage: kl_polynomial(1, "3412")
        q + 1
    """
    _evict()
    for forget in _small_caches:
        forget()


def guarded(title: str, unit: str, task: Callable[[Progress], T]) -> T:
    """Run compiled work under the budget, with a progress bar.  After a ``MemoryError`` it may be run once more."""
    for _ in range(2):
        held = bytes_held()
        allow_memory(limits.memory + _inherited)
        try:
            with Progress(title, unit) as progress:
                return task(progress)
        except MemoryError:
            pass
        _evict()
        if held - bytes_held() <= limits.memory // 32:
            break
    raise MemoryError(
        f"this computation needs more memory than the budget limits.memory = {limits.memory} bytes, "
        "or than the system gives; raise the budget if the machine has more"
    )


class Compiled(Generic[S]):
    """
    A handle on a kernel object, which ``make(progress)`` makes whenever the cache lacks it.

    Handles with equal keys share their object.  One without a key has its own, which is freed with the handle, and
    before that only by :func:`clear_caches` or for work that has run out of memory.
    """

    def __init__(self, make: Callable[[Progress], S], title: str, unit: str, key: Hashable = None) -> None:
        self._make, self._title, self._unit = make, title, unit
        self._key = object() if key is None else (key, role.place) if role.place else key
        self._cache = {} if key is None else _shared
        if key is None:
            # A callback that was written in Python would swallow a Ctrl-C that came during a garbage collection.
            _private.add(weakref.ref(self, _private.discard))

    def forget(self) -> None:
        """Have the next task start with a new object."""
        _forget(self._cache, [self._key])

    def run(self, task: Callable[[S], T]) -> T:
        """The result of the task, which has the object to itself and must not keep it.  It may run other tasks."""
        was_working = _thread.is_working
        try:
            _thread.is_working = True
            with nullcontext() if was_working else _locks.get(self._key) or _new_lock(self._key):
                _make_room(self._key)
                return guarded(self._title, self._unit, lambda progress: self._attempt(task, progress))
        finally:
            _thread.is_working = was_working

    def _attempt(self, task: Callable[[S], T], progress: Progress) -> T:
        state: S | None = self._cache.pop(self._key, None)  # type: ignore[assignment]
        if state is None:
            _forget(_shared, list(_shared)[: 1 - _MOST_SHARED])
            state = self._make(progress)
        state.threads, state.report = role.threads(), progress
        try:
            return task(state)
        except MemoryError:
            state.close()
            state = None
            raise
        finally:
            if state is not None:
                state.report = None
                if bytes_held() > limits.memory // 4:
                    state.free_caches()
                self._cache[self._key] = state
