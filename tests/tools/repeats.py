#!/usr/bin/env python3
"""Runs a suite several times, each against a new server, and compares the runs.

Prints the time of each run, and each scenario whose verdict is not the same in all. The exit status
is 1 if there is one, or if a run does not end with status 0.
"""

import argparse
import json
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

LONGEST_START = 60  # seconds


@dataclass
class Run:
    status: int
    seconds: float
    verdicts: dict[str, str]
    causes: dict[str, str]


def await_port(server: subprocess.Popen[bytes], output: Path) -> str:
    """The port that ends a line of the server's output."""
    deadline = time.monotonic() + LONGEST_START
    while server.poll() is None and time.monotonic() < deadline:
        if found := re.search(r":(\d+)\n", output.read_text(errors="replace")):
            return found[1]
        time.sleep(0.05)
    sys.exit(f"repeats: the server printed no line that ends with :PORT\n{output.read_text()}")


def read_run(status: int, seconds: float, report: Path) -> Run:
    run = Run(status, seconds, {}, {})
    for result in json.loads(report.read_text())["suites"][0]["results"]:
        run.verdicts[result["id"]] = result["verdict"] + (" with a note" if result["notes"] else "")
        for finding in filter(None, [*result["notes"], result["cause"]]):
            run.causes[result["id"]] = finding["summary"]
    return run


def run_once(options: argparse.Namespace, number: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output, report = Path(folder, "server.out"), Path(folder, "report.json")
        with output.open("wb") as file:
            server = subprocess.Popen(shlex.split(options.server), stdout=file, stderr=file)
        try:
            command = [options.simcolab, "run", "--target", f"127.0.0.1:{await_port(server, output)}"]
            command += ["--json", str(report), *options.arguments]
            began = time.monotonic()
            ended = subprocess.run(command, capture_output=True, text=True, check=False)
            seconds = time.monotonic() - began
        finally:
            server.kill()
            server.wait()
        if not report.exists():
            sys.exit(f"repeats: {shlex.join(command)} wrote no report\n{ended.stderr}")
        print(f"run {number}: {seconds:.1f} s, status {ended.returncode}", flush=True)
        return read_run(ended.returncode, seconds, report)


def print_differences(runs: list[Run]) -> int:
    """Returns the number of scenarios whose verdict differs between the runs."""
    count = 0
    for scenario in sorted({scenario for run in runs for scenario in run.verdicts}):
        causes: dict[str, list[str]] = defaultdict(list)
        for run in runs:
            causes[run.verdicts.get(scenario, "absent")].append(run.causes.get(scenario, ""))
        if len(causes) > 1:
            count += 1
            print(scenario)
            for verdict, found in sorted(causes.items()):
                print(f"    {len(found)} {verdict}" + (f": {found[0]}" if found[0] else ""))
    return count


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=positive, default=20, help="how many runs; default: 20")
    parser.add_argument("--at-once", type=positive, default=4, help="default: 4")
    parser.add_argument("--simcolab", default=os.environ.get("SIMCOLAB", "build/simcolab"))
    parser.add_argument("server", help="its command; it listens on a free port of 127.0.0.1 and prints it")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="for simcolab run")
    options = parser.parse_args()
    with ThreadPoolExecutor(options.at_once) as pool:
        runs = list(pool.map(lambda number: run_once(options, number + 1), range(options.rounds)))
    times = [run.seconds for run in runs]
    differing = print_differences(runs)
    print(
        f"{len(runs)} runs: {min(times):.1f} to {max(times):.1f} s, median {statistics.median(times):.1f} s; "
        f"{differing} of {len(runs[0].verdicts)} scenarios differ"
    )
    return 1 if differing or any(run.status for run in runs) else 0


if __name__ == "__main__":
    sys.exit(main())
