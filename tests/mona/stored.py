"""Automata for generated programs to import. MONA writes them, and most depend on the length of the word."""

import dataclasses
import pathlib
import subprocess

from parts import BOOLEAN, NODE, SET

SORTS = {"b": BOOLEAN, "u": NODE, "v": NODE, "U": SET, "V": SET}


@dataclasses.dataclass(frozen=True)
class Stored:
    file: str
    header: str
    variables: str
    """One letter of `SORTS` for each."""
    formula: str

    def write(self, folder: pathlib.Path) -> None:
        declarations = "".join(f"var{SORTS[name]} {name}; " for name in self.variables)
        program = f'{self.header}; {declarations}execute export("{self.file}", {self.formula});'
        (folder / "writer").write_text(program)
        subprocess.run(["mona", "-q", "writer"], cwd=folder, capture_output=True, check=True, timeout=10)


AUTOMATA = (
    Stored("member.dfa", "ws1s", "uU", "u + 1 in U"),
    Stored("partial.dfa", "ws1s", "bu", "restrict(u > 0) & (b <=> u < 3)"),
    Stored("may-have.dfa", "ws1s", "U", "prefix(2 in U)"),
    Stored("may-differ.dfa", "ws1s", "UV", "prefix(1 in U & 1 notin V)"),
    Stored("last.dfa", "m2l-str", "u", "u = max($)"),
    Stored("ends.dfa", "m2l-str", "uv", "u < v & v + 1 notin $"),
    Stored("whole.dfa", "m2l-str", "U", "U = $"),
    Stored("short.dfa", "m2l-str", "b", "b <=> 2 notin $"),
    Stored("inhabited.dfa", "m2l-str", "U", "ex1 p: p in U"),
)
