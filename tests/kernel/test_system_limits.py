"""Neither a small stack, nor a full address space, nor a thread that is still at work makes the process crash."""

import sys
from pathlib import Path

import pytest
from oracles import python

import sage_deodhar

#: Only the kernel runs under the limits, so this does not load the rest of the package.
KERNEL = """
import sys, types
package = sys.modules["sage_deodhar"] = types.ModuleType("sage_deodhar")
package.__path__ = [sys.argv[1]]
from sage_deodhar.kernel.engine import Engine
from sage_deodhar.kernel.p_canonical import PCanonical
from sage_deodhar.kernel.table import Table

def type_a(n):
    bonds = [{0: 1, 1: 3}.get(abs(s - t), 2) for s in range(n) for t in range(n)]
    return bonds, [[{0: 2, 1: -1}.get(abs(s - t), 0) for s in range(n)] for t in range(n)]
"""

SMALL_STACK = """
import threading

def work():
    basis = PCanonical([1, 0, 0, 1], [[2, -2], [-2, 2]], 2, [1])
    basis.threads = int(sys.argv[2])
    print(sorted(map(len, basis.expansion([0, 1] * 150))))
    print(Engine(2, [1, 0, 0, 1]).polynomial([], [0, 1] * 1000))

threading.stack_size(128 * 1024)
threading.Thread(target=work).start()
"""

FULL_ADDRESS_SPACE = """
import os, resource

def used():
    return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()

def allow(size):
    resource.setrlimit(resource.RLIMIT_AS, (size, size))

def forms():
    basis = PCanonical(*type_a(10), 2, [])
    return basis, lambda: basis.expansion([4 + b - a for a in range(5) for b in range(6)])

def table():
    table = Table(8, type_a(8)[0])
    table.list_elements(20, 10**6)
    return table, table.counts

# There is room for no thread, for some, or for all.  At the first report the room ends, so that the first exception of
# a thread finds no memory at all.
for make in forms, table:
    kernel, work = make()
    kernel.threads, kernel.report = 4, lambda finished, found: allow(1)
    for megabytes in 1, 20, 60:
        if not os.fork():
            allow(used() + megabytes * 2**20)
            try:
                work()
            except MemoryError:
                os._exit(3)
            os._exit(0)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
"""

#: Python shuts down while a thread is in one long call, or goes in and out of short ones.
DAEMON = """
import threading, time

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

def work():
    table = Table(8, type_a(8)[0])
    table.list_elements(36, 10**6)
    table.threads, table.report = 2, lambda finished, found: started.set()
    while sys.argv[2] == "long":
        table.counts()
    while True:
        Engine(2, [1, 0, 0, 1]).polynomial([], [0, 1] * 20)
        started.set()

sys.modules["slow"], started = Slow(), threading.Event()
threading.Thread(target=work, daemon=True).start()
print(started.wait(60))
"""

#: With so long an interval, the second thread can run only if the kernel lets go of the GIL.
OTHER_THREAD = """
import threading

def report(finished, found):
    gate.locked() and gate.release()
    if has_run:
        raise SystemExit(print("it has run"))

table, gate, has_run = Table(8, type_a(8)[0]), threading.Lock(), []
table.list_elements(36, 10**6)
gate.acquire()
threading.Thread(target=lambda: has_run.append(gate.acquire()), daemon=True).start()
sys.setswitchinterval(1000)
table.report = report
table.counts()
"""


def run(code, *arguments):
    return python(KERNEL + code, Path(sage_deodhar.__file__).parent, *arguments).splitlines()


@pytest.mark.parametrize("threads", [1, 3])
def test_a_long_element_in_a_thread_with_a_small_stack(threads):
    # By Donkin's formula, the tilting module T(n - 1) of SL_2 has the Weyl factors n_k p^k ± ... ± n_0 - 1.
    factors = sorted(256 + a * 32 + b * 8 + c * 4 for a in (1, -1) for b in (1, -1) for c in (1, -1))
    assert run(SMALL_STACK, threads) == [str(factors), "(1,)"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_full_address_space_is_a_memory_error():
    assert run(FULL_ADDRESS_SPACE) == ["3"] * 6


@pytest.mark.parametrize("calls", ["long", "short"])
def test_python_may_end_while_a_daemon_thread_is_in_the_kernel(calls):
    assert run(DAEMON, calls) == ["True"]


def test_other_threads_run_during_a_call():
    assert run(OTHER_THREAD) == ["it has run"]
