"""The soundness campaign: seeded random problems for every method, each checked by an independent computation.

python tests/campaign/run.py --count 2000
"""

import argparse
import importlib
import random
import sys
import traceback
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent)] if str(HERE.parent) not in sys.path else []

from exactapprox import ExactApproxError, LimitExceeded  # noqa: E402
from exactapprox.arithmetic.clock import time_limit  # noqa: E402

OUTCOMES = ["exact", "proved", "estimated", "refused", "hang", "crash", "wrong"]
FAULTS = OUTCOMES[-3:]
HANG_SECONDS = 120


def methods(only=None):
    found = {}
    for path in sorted(HERE.glob("*.py")):
        if path.stem not in ("case", "run") and not path.stem.startswith("test_"):
            found |= getattr(importlib.import_module(f"campaign.{path.stem}"), "CASES", {})
    return {name: draw for name, draw in found.items() if not only or name in only}


def attempt(name, seed):
    """The outcome of one problem, its description, and what went wrong."""
    case = methods()[name](random.Random(f"{name} {seed}"))
    try:
        with time_limit(HANG_SECONDS):
            result = case.solve()
            case.check(result)
    except ExactApproxError as error:
        is_hang = isinstance(error, LimitExceeded) and "timeout" in str(error)
        return "hang" if is_hang else "refused", case.description, str(error)
    except AssertionError:
        return "wrong", case.description, traceback.format_exc(-2)
    except Exception:
        return "crash", case.description, traceback.format_exc(-4)
    return getattr(result, "status", "proved"), case.description, ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000, help="problems in all, shared evenly among the methods")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", metavar="METHOD")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    names = list(methods(options.only))
    jobs = [(names[k % len(names)], options.first_seed + k // len(names)) for k in range(options.count)]
    counts = defaultdict(Counter)
    with ProcessPoolExecutor(options.workers) as pool:
        outcomes = pool.map(attempt, *zip(*jobs, strict=True))
        for (name, seed), (outcome, description, detail) in zip(jobs, outcomes, strict=True):
            counts[name][outcome] += 1
            if detail:
                print(f"{outcome}: {name}, seed {seed}: {description}\n    {detail}", flush=True)
    counts["all"] = sum(counts.values(), Counter())
    print("| method | " + " | ".join(OUTCOMES) + " |\n" + "|---" * (len(OUTCOMES) + 1) + "|")
    for name, row in counts.items():
        print(f"| {name} | " + " | ".join(str(row[outcome]) for outcome in OUTCOMES) + " |")
    return int(any(counts["all"][fault] for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
