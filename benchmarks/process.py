"""Time and peak memory of code in a process of its own."""

import subprocess
import sys
import time
from pathlib import Path

import psutil


def run_alone(code: str, *arguments: str) -> tuple[float, int]:
    """Wall seconds, imports included, and the largest resident memory, sampled every 5 ms."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-c", code, *arguments]
    process = psutil.Popen(command, cwd=Path(__file__).parent.parent, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, process.memory_info().rss)
        except psutil.NoSuchProcess:
            break
        time.sleep(0.005)
    if process.wait():
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, peak
