"""Timing and reporting that the benchmarks share."""

import os
import sys
import time

# Idle BLAS threads spin, which counts as CPU time, so both sides of a ratio get just one.
# That must be set before numpy loads.
if os.environ.get("OPENBLAS_NUM_THREADS") != "1":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.execv(sys.executable, sys.orig_argv)


def best_time(work, repeats=3, clock=time.process_time):
    """The least of several timings, in seconds. CPU time by default: other load moves it less."""
    timings = []
    for _ in range(repeats):
        start = clock()
        work()
        timings.append(clock() - start)
    return min(timings)


def report(what, value, *, at_least=None, at_most=None, unit="x", detail=""):
    """Print a figure beside its target, and whether it is met."""
    met = value >= at_least if at_most is None else value <= at_most
    target = f"at least {at_least:g}" if at_most is None else f"at most {at_most:g}"
    verdict = "met" if met else "MISSED"
    print(f"{what}: {value:.2f} {unit} ({target}: {verdict}) {detail}".rstrip(), flush=True)
