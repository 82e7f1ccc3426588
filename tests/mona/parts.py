"""The form of a generated program, its text, and its smaller variants.

A program is a list of statements. A statement, a formula or a term is a tuple of a sort and its parts, which are text
or again tuples.
"""

import dataclasses

BOOLEAN, NODE, SET, STATEMENT, CLAUSE = range(5)


@dataclasses.dataclass(frozen=True)
class Bounded:
    """Opens the formula `(BOOLEAN, Bounded(…), earlier, bound, body)`, such as `all1 w where R, x, y in X: F`.

    There `earlier` is `w where R, ` and the names are x and y.
    """

    universal: bool
    sort: int
    names: tuple

    def text(self, earlier, bound, body, for_mona):
        relation = "in" if self.sort == NODE else "sub"
        opening = f"{'all' if self.universal else 'ex'}{self.sort} {earlier}{', '.join(self.names)}"
        if not for_mona:
            return f"({opening} {relation} {bound}: {body})"
        guard = " & ".join(f"{name} {relation} {bound}" for name in self.names)
        return f"({opening}: {guard} {'=>' if self.universal else '&'} {body})"


def text(part, for_mona=False):
    """MONA has no bounded quantifiers, so for it they are written out."""
    if isinstance(part, str):
        return part
    if isinstance(part, list):
        return "".join(f"{text(statement, for_mona)};\n" for statement in part)
    if isinstance(part[1], Bounded):
        earlier, bound, body = (text(inner, for_mona) for inner in part[2:])
        return part[1].text(earlier, bound, body, for_mona)
    return "".join(text(inner, for_mona) for inner in part[1:])


def descendants(part):
    for child in part[1:]:
        if isinstance(child, tuple):
            yield child
            yield from descendants(child)


def simpler(part):
    if part[0] == CLAUSE:
        yield ""
    yield from (inner for inner in descendants(part) if inner[0] == part[0])
    if part[0] == BOOLEAN and len(text(part)) > len("false"):
        yield from ((BOOLEAN, constant) for constant in ("true", "false"))
    for index, child in enumerate(part):
        if isinstance(child, tuple):
            yield from (part[:index] + (other,) + part[index + 1 :] for other in simpler(child))


def smaller(program):
    """The programs one step simpler. Some are not well formed."""
    for index in reversed(range(1, len(program))):
        if program[index][0] == STATEMENT:
            yield program[:index] + program[index + 1 :]
    for index, statement in enumerate(program):
        yield from (program[:index] + [other] + program[index + 1 :] for other in simpler(statement))


def listed(items):
    return [part for item in items for part in (", ", item)][1:]
