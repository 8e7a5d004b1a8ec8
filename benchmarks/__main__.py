"""Print the benchmark table: `python -m benchmarks [NAME ...]`."""

import importlib
import os
import platform
import sys
from pathlib import Path

import psutil


def main(wanted: list[str]) -> None:
    folder = Path(__file__).parent
    names = [
        path.stem for path in sorted(folder.glob("[a-z]*.py")) if "def measure(" in path.read_text("utf-8")
    ]
    if unknown := set(wanted) - set(names):
        sys.exit(f"No benchmark is called {', '.join(sorted(unknown))}. Choose from: {', '.join(names)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| what | measured | target | |\n| --- | --- | --- | --- |")
    for name in wanted or names:
        print(f"| **{name}** | | | |")
        for row in importlib.import_module(f"benchmarks.{name}").measure():
            print(row.markdown(), flush=True)
        # On a shared virtual machine, other tenants slow everything that is timed.
        if (stolen := getattr(psutil.cpu_times_percent(), "steal", 0)) >= 3:
            print(f"| *processor time lost to other machines meanwhile* | {stolen:.0f}% | | |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
