"""Machine coefficients beside Sollya's `fpminimax`, and the bounds of generated code beside the errors found.

python tests/benchmarks/machine.py
"""

import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import mpmath  # noqa: E402
from shipping.cases import EXHAUSTIVE, MACHINE, compiled_c, worst_error  # noqa: E402
from support import sollya  # noqa: E402

import exactapprox as ea  # noqa: E402

_SOLLYA_FORMATS = {"binary16": "HP", "binary32": "SG", "binary64": "D", "fixed12": "12"}


def sollya_error(f, interval, options):
    powers = options.get("powers") or range(options["degree"] + 1)
    measure = "relative" if options.get("relative") else "absolute"
    kind = "fixed" if options["format"].startswith("fixed") else "floating"
    span, formats = f"[{interval[0]};{interval[1]}]", f"[|{_SOLLYA_FORMATS[options['format']]}...|]"
    inside = span if 0 in powers else f"[1b-60;{interval[1]}]"  # its remez fails where every power vanishes
    script = (
        f"prec = 300!; p = fpminimax({f}, [|{','.join(map(str, powers))}|], {formats}, {inside}, {kind}, {measure});"
    )
    return float(
        sollya(f"{script} dirtyinfnorm({f'p/({f}) - 1' if measure == 'relative' else f'p - ({f})'}, {span});")[-1]
    )


def main():
    ea.generate_code(ea.machine_minimax("exp(x)", ("-log(3)/2", "log(3)/2"), 4, format="binary16"))  # the imports
    print(
        "| f | interval | terms | format | ideal | rounded | ours | Sollya | ours / Sollya | time |\n"
        + "|---" * 10
        + "|"
    )
    for f, interval, options, _ in MACHINE:
        start = time.process_time()
        result = ea.machine_minimax(f, interval, **options)
        seconds, theirs = time.process_time() - start, sollya_error(f, interval, options)
        errors = " | ".join(f"{float(e):.4e}" for e in (result.ideal_error, result.rounded_error, result.error, theirs))
        terms = len(options.get("powers") or range(options["degree"] + 1))
        name = f + ", relative" * bool(options.get("relative"))
        row = f"{name} | [{interval[0]}, {interval[1]}] | {terms} | {options['format']} | {errors}"
        print(f"| {row} | {float(result.error) / theirs:.3f} | {seconds:.2f} s |", flush=True)
    print("\n| result | inputs | measure | stated bound | worst error | bound / worst |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, f, interval, options) in EXHAUSTIVE.items():
            code = ea.generate_code(make(), "c", format="binary32", **options)
            count, worst = worst_error(compiled_c(code, Path(folder) / name), f, interval, code.measure)
            numbers = (
                f"{mpmath.nstr(code.error_bound, 3)} | {mpmath.nstr(worst, 3)} | {float(code.error_bound / worst):.2f}"
            )
            print(f"| {name} | {count:,} | {code.measure} | {numbers} |", flush=True)


if __name__ == "__main__":
    main()
