"""The policy for compiled state: eviction, threads and forks."""

import os
import signal
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from sage_deodhar import KazhdanLusztigTable, clear_caches, kl_polynomial, limits
from sage_deodhar.polynomials.plain_table import PlainTable
from sage_deodhar.reading.group import named_group
from sage_deodhar.runtime.compiled import Compiled, bytes_held
from sage_deodhar.runtime.properties import cached_property


class State:
    is_closed, has_caches, objects = False, True, 0

    def free_caches(self):
        self.has_caches = False

    def close(self):
        self.is_closed = True


def handle(key=None):
    return Compiled(lambda progress: State(), "work", "steps", key)


def state_of(compiled):
    return compiled.run(lambda state: state)


def holds_in_a_child(check):
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(30)
            os._exit(0 if check() else 1)
        finally:
            os._exit(2)
    return os.waitpid(child, 0)[1] == 0


def test_shared_state_gives_way_and_private_state_lives_with_its_handle():
    first, private = state_of(handle("first")), handle()
    own = weakref.ref(state_of(private))
    assert state_of(handle("first")) is first
    for key in range(40):
        state_of(handle(key))
    assert first.is_closed and state_of(private) is own()
    del private
    assert own() is None


def test_freeing_a_table_runs_no_python_code_in_which_an_interrupt_would_be_lost():
    tables, calls = [PlainTable(named_group("B3").system, None, None)], []
    tables[0].count_pairs()
    held = bytes_held()
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
    tables.clear()
    sys.setprofile(None)
    assert calls == [] and bytes_held() < held


def test_the_state_in_use_frees_its_caches_only_past_a_quarter_of_the_budget(monkeypatch):
    table, own = PlainTable(named_group("B3").system, None, None), handle()
    table.count_pairs()
    monkeypatch.setattr(limits, "memory", 5 * bytes_held())
    assert state_of(own).has_caches
    monkeypatch.setattr(limits, "memory", 3 * bytes_held() // 2)
    assert not state_of(own).has_caches and not state_of(own).is_closed


def test_a_table_is_cleared_and_computed_again():
    clear_caches()
    before, table = bytes_held(), KazhdanLusztigTable("F4")
    frequencies, held = table.frequencies(), bytes_held()
    clear_caches()
    assert bytes_held() - before < (held - before) / 10
    assert table.frequencies() == frequencies


def test_work_that_runs_out_of_memory_is_repeated_only_if_room_was_made():
    def fail(state):
        attempts.append(state)
        raise MemoryError

    clear_caches()
    table = KazhdanLusztigTable("F4")
    for expected in 2, 1:
        attempts = []
        table.cardinality()  # it is computed the first time only
        limits.memory = 10**6
        with pytest.raises(MemoryError, match=r"limits\.memory"):
            handle("failing").run(fail)
        assert len(attempts) == expected and all(state.is_closed for state in attempts)


def test_threads_that_want_each_others_state_do_not_wait():
    both = threading.Barrier(2, timeout=30)

    def cross(mine, theirs):
        return handle(mine).run(lambda state: (both.wait(), state_of(handle(theirs)), both.wait(), state)[1::2])

    with ThreadPoolExecutor(2) as pool:
        states = [state for pair in pool.map(cross, "ab", "ba") for state in pair]
    assert len(set(states)) == 4


def test_a_fork_while_another_thread_works():
    started, finish = threading.Event(), threading.Event()

    class Slow:
        @cached_property
        def value(self):
            parent = threading.current_thread() is thread
            return handle("busy").run(lambda state: (started.set(), finish.wait()) if parent else 7)

    (thread := threading.Thread(target=lambda: Slow().value)).start()
    try:
        assert started.wait(30) and holds_in_a_child(lambda: Slow().value == 7)
    finally:
        finish.set()
        thread.join()


def test_a_child_does_not_pay_for_its_parents_state():
    table = KazhdanLusztigTable("D6")
    table.cardinality()
    held = bytes_held()

    def check():
        limits.memory = held // 2
        return bytes_held() == 0 and kl_polynomial([], [2, 1, 3, 4, 2], "D4")(1) == 2

    assert holds_in_a_child(check)
