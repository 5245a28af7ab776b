"""Prints the benchmark table. Arguments pick groups by name."""

import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"


def main(wanted):
    from tests.benchmarks import analysis, importing, rare_outcomes, searching, sweeping, throughput, window
    from tests.desktop import HAS_X

    on_screen = {
        each.__name__: each
        for each in (window.frames, window.responsiveness, window.launch, window.footprint, window.quits)
    }
    groups = {
        "throughput": throughput.against_plain_python,
        "own": throughput.own_policy,
        "policies": throughput.every_policy,
        "samples": throughput.several_samples,
        "ledger": analysis.ledger_cost,
        "exact": analysis.exact_answers,
        "almighty": analysis.almighty,
        "sweep": sweeping.staircase,
        "jobs": sweeping.two_jobs,
        "rare": rare_outcomes.covering,
        "growth": analysis.growth,
        "import": importing.million_rows,
        "search": searching.from_scratch,
    } | on_screen
    if set(wanted) - set(groups):
        sys.exit(f"The groups are: {', '.join(groups)}")
    print("| What | Measured | Target | Met |\n| --- | --- | --- | --- |")
    for name in wanted or groups:
        if name in on_screen and not HAS_X:
            print(f"| {name} | not measured: needs Xvfb and xdotool | | |")
            continue
        for what, figure, target, met in groups[name]():
            print(f"| {what} | {figure} | {target} | {'yes' if met else 'NO'} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
