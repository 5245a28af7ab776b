"""Prints the benchmark table. Arguments pick groups by name."""

import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"


def main(wanted):
    from tests.benchmarks import throughput

    groups = {"throughput": throughput.against_plain_python, "policies": throughput.every_policy}
    if set(wanted) - set(groups):
        sys.exit(f"The groups are: {', '.join(groups)}")
    print("| What | Measured | Target | Met |\n| --- | --- | --- | --- |")
    for name in wanted or groups:
        for what, figure, target, met in groups[name]():
            print(f"| {what} | {figure} | {target} | {'yes' if met else 'NO'} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
