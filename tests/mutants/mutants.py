"""Runs the suites against every mutant of the rule engine and the servers: see docs/testing.md.

Start it in the build folder, after libsimcolab.a is built. It leaves the outcome of each mutant in
mutants/results.txt. Exit status: 0 if survivors.txt explains exactly the survivors, 1 if not, and
2 if the mutants could not be run.
"""
from __future__ import annotations

import argparse
import os
import shlex
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import survivors
from mutate import Mutant, Mutator

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
FOLDERS = ("sim/midcom/engine", "sim/midcom/server", "protocols/*/server")
# The columns and rows of the table in docs/testing.md.
PARTS = {"sim/midcom/engine": "Engine", "sim/midcom/server": "Shared server",
         "protocols/simco3/server": "SIMCO 3.0", "protocols/simco1/server": "SIMCO/1.0",
         "protocols/afwc/server": "AFWC", "protocols/pcp/server": "PCP"}
ROWS = {"mutants": "Mutants", "failed": "A scenario fails", "unjudged": "The run ends with status 3",
        "crashed": "The box crashes", "hung": "The box hangs",
        **{kind: f"Survive: {title}" for kind, title in survivors.KINDS.items()},
        "unexplained": "Survive: unexplained"}
WORK = Path("mutants")


def build(options: argparse.Namespace) -> list[Mutant]:
    """Links mutants/trials. Its own objects take the place of those in the library."""
    mutants: list[Mutant] = []
    flags, compiler = shlex.split(options.flags), shlex.split(options.cc)
    sources = [HERE / "trials.c", HERE / "surroundings.c", ROOT / "tests/matrix/digest.c"]
    WORK.mkdir(exist_ok=True)
    for path in (path for folder in FOLDERS for path in sorted(ROOT.glob(folder + "/*.c"))):
        file = str(path.relative_to(ROOT))
        sources.append(WORK / file.replace("/", "-"))
        sources[-1].write_text(Mutator(ROOT, file, mutants).instrument(flags), "latin-1")

    def compile_one(source: Path) -> str:
        output = str(WORK / (source.stem + ".o"))
        switches = ["-include", str(HERE / "switch.h")] if source.parent == WORK else []
        # A variable whose assignment is dropped must have the same value in every run.
        subprocess.run([*compiler, *flags, "-O1", "-w", "-ftrivial-auto-var-init=pattern", *switches,
                        "-c", str(source), "-o", output], check=True)
        return output

    with ThreadPoolExecutor(options.jobs) as pool:
        objects = list(pool.map(compile_one, sources))
    subprocess.run([*compiler, *flags, "-o", str(WORK / "trials"), *objects,
                    *shlex.split(options.libs)], check=True)
    return mutants


def run(mutants: list[Mutant], numbers: list[int], jobs: int) -> dict[int, str]:
    """The outcome of each, with its details. They reach results.txt as they come."""
    outcomes: dict[int, str] = {}
    (WORK / "numbers").write_text(" ".join(map(str, numbers)))
    command = [str(WORK / "trials"), str(jobs), *map(str, sorted(HERE.glob("boxes/**/*.xml")))]
    with open(WORK / "numbers") as chosen, open(WORK / "results.txt", "w", buffering=1) as results:
        trials = subprocess.Popen(command, stdin=chosen, stdout=subprocess.PIPE, text=True,
                                  env={**os.environ, "SIMCOLAB_DATA": str(ROOT / "scenarios")})
        for line in trials.stdout or ():
            number, outcome = line.rstrip().split(maxsplit=1)
            mutant = mutants[int(number)]
            outcomes[int(number)] = outcome
            print(f"{mutant.file}:{mutant.line}", mutant, outcome, sep="\t", file=results)
    if trials.wait():
        raise subprocess.CalledProcessError(trials.returncode, command)
    return outcomes


def print_table(results: list[tuple[Mutant, str]], entries: list[survivors.Entry]) -> None:
    """In Markdown, as docs/testing.md has it."""
    columns: dict[str, Counter[str]] = {title: Counter() for title in PARTS.values()}
    for mutant, result in results:
        row, folder = result.split()[0], os.path.dirname(mutant.file)
        if row in survivors.SURVIVED:
            entry = survivors.entry_for(mutant, entries)
            row = entry.kind if entry else "unexplained"
        columns.setdefault(PARTS.get(folder, folder), Counter()).update(("mutants", row))
    columns = {title: counts for title, counts in columns.items() if counts}
    columns["All"] = sum(columns.values(), Counter())
    print("| |", " | ".join(columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for row, title in ROWS.items():
        print("|", title, "|", " | ".join(f"{counts[row]:,}" for counts in columns.values()), "|")


def check(options: argparse.Namespace) -> bool:
    entries = survivors.read(options.survivors)
    mutants = build(options)
    chosen = [number for number, mutant in enumerate(mutants)
              if (not options.words or any(word in f"{mutant.file} {mutant}" for word in options.words))
              and not (options.unlisted and survivors.entry_for(mutant, entries))]
    if not chosen:
        raise ValueError("no mutant is selected")
    # These would run in every scenario, and whether one crashes depends on the C library.
    outcomes = {number: "unreached" for number in chosen
                if (entry := survivors.entry_for(mutants[number], entries)) and entry.kind == "memory"}
    outcomes |= run(mutants, [number for number in chosen if number not in outcomes], options.jobs)
    results = [(mutants[number], outcomes[number]) for number in chosen]
    untried = [mutant for number, mutant in enumerate(mutants) if number not in outcomes]
    problems = survivors.problems(options.survivors, entries, results)
    stale = survivors.stale(entries, results, untried)
    if options.prune:
        survivors.remove(options.survivors, stale)
        print(f"stale entries removed: {len(stale)}")
    else:
        problems += [f"{options.survivors}:{entry.line}: stale, as no such mutant survives: "
                     f"{entry.function}: {entry.change}" for entry in stale]
    for problem in problems:
        print(problem)
    print_table(results, entries)
    return not problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="only the mutants with one of these in their file, function or change")
    parser.add_argument("--unlisted", action="store_true", help="skip the listed survivors")
    parser.add_argument("--prune", action="store_true", help="remove stale entries from the list")
    parser.add_argument("--survivors", type=Path, default=HERE / "survivors.txt")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--cc", required=True, help="the compiler")
    parser.add_argument("--flags", required=True, help="for it, and for clang as the parser")
    parser.add_argument("--libs", required=True, help="libsimcolab.a and what it needs")
    try:
        return 0 if check(parser.parse_args()) else 1
    except subprocess.CalledProcessError as error:
        print(f"mutants: {error.cmd[0]} ended with status {error.returncode}", file=sys.stderr)
    except (OSError, ValueError) as error:
        print(f"mutants: {error}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
