"""Reads survivors.txt, and compares it with the outcomes. Its head describes the format."""
from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from mutate import Mutant

KINDS = {"equivalent": "equivalent", "legal": "legal", "memory": "memory only",
         "outside": "code that a suite run does not use"}
# The outcomes of trials.c in which the suites pass.
SURVIVED = ("unreached", "same", "differs")


@dataclass
class Entry:
    line: int
    kind: str
    file: str
    function: str
    change: str

    def names(self, mutant: Mutant) -> bool:
        return (self.file in ("*", mutant.file) and self.function in ("*", mutant.function) and
                (mutant.change.startswith(self.change[:-3]) if self.change.endswith("...")
                 else mutant.change == self.change))

    def is_pattern(self) -> bool:
        return "*" in (self.file, self.function) or self.change.endswith("...")


def read(path: Path) -> list[Entry]:
    """Raises ValueError with the place and cause of a mistake."""
    entries: list[Entry] = []
    file = kind = ""
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        word, _, rest = line.strip().partition(": ")
        if not word or line.startswith("#"):
            continue
        if line.startswith("[") and line.endswith("]"):
            file, kind = line[1:-1], ""
        elif line.startswith("    ") and kind and rest:
            entries.append(Entry(number, kind, file, word, rest))
        elif line.startswith(word) and word in KINDS and file and rest:
            kind = word
        elif not (line.startswith("  ") and line[2] != " " and kind):
            raise ValueError(f'{path}:{number}: expected "[FILE]", "KIND: REASON" with one of '
                             f'{", ".join(KINDS)}, or an indented "FUNCTION: CHANGE" below them')
    return entries


def entry_for(mutant: Mutant, entries: list[Entry]) -> Entry | None:
    """An entry that names only this mutant comes before a pattern."""
    return min((entry for entry in entries if entry.names(mutant)), key=Entry.is_pattern, default=None)


def problems(path: Path, entries: list[Entry], results: list[tuple[Mutant, str]]) -> list[str]:
    """Survivors without an entry, and entries that the run shows to be false."""
    found: list[str] = []
    for mutant, result in results:
        outcome, entry = result.split()[0], entry_for(mutant, entries)
        if outcome in SURVIVED and not entry:
            found.append(f"{mutant.file}:{mutant.line}: survives ({result}): {mutant}")
        elif outcome == "differs" and entry and entry.kind != "legal":
            found.append(f"{path}:{entry.line}: not {entry.kind} ({result}): {mutant}")
    return found


def stale(entries: list[Entry], results: list[tuple[Mutant, str]], untried: list[Mutant]) -> list[Entry]:
    """The entries that explain no survivor, and name no mutant that was left out of the run."""
    used = {entry.line for mutant in untried for entry in entries if entry.names(mutant)}
    used |= {entry.line for mutant, result in results
             if result.split()[0] in SURVIVED and (entry := entry_for(mutant, entries))}
    return [entry for entry in entries if entry.line not in used]


def remove(path: Path, entries: list[Entry]) -> None:
    """Deletes their lines, and each reason and file that is then left without an entry."""
    gone = {entry.line for entry in entries}
    text = "".join(line for number, line in enumerate(path.read_text("utf-8").splitlines(True), 1)
                   if number not in gone)
    text = re.sub(r"^\w+: .*\n(?:  \S.*\n)*(?! )", "", text, flags=re.MULTILINE)
    path.write_text(re.sub(r"\n\[.*\]\n(?=\n|\Z)", "", text), "utf-8")
