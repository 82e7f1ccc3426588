"""Small random formulas as trees, which an oracle can take apart and translate.

They have no `true` or `false`, no equation between variables and no atom with one variable on both sides, since
MONA's reading rewrites those in ways that change where a formula has a value.
"""

import dataclasses

NODE, SET = 1, 2


@dataclasses.dataclass(frozen=True)
class Variable:
    sort: int
    name: str

    def __str__(self):
        return self.name

    def within(self, bound):
        """The atom that a bound on this variable stands for."""
        return Atom("{} in {}" if self.sort == NODE else "{} sub {}", (self, bound))


@dataclasses.dataclass(frozen=True)
class Atom:
    """An atom or a call. Its pattern has `{}` for each variable."""

    pattern: str
    variables: tuple

    def __str__(self):
        return f"({self.pattern.format(*self.variables)})"


@dataclasses.dataclass(frozen=True)
class Not:
    operand: object

    def __str__(self):
        return f"(~{self.operand})"


@dataclasses.dataclass(frozen=True)
class Restrict:
    operand: object

    def __str__(self):
        return f"restrict({self.operand})"


@dataclasses.dataclass(frozen=True)
class Connective:
    left: object
    operator: str
    right: object

    def __str__(self):
        return f"({self.left} {self.operator} {self.right})"


@dataclasses.dataclass(frozen=True)
class Quantifier:
    """It has a `where`, a set variable as its bound, or neither."""

    universal: bool
    variable: Variable
    body: object
    where: object = None
    bound: object = None

    def __str__(self):
        binding = f"{self.variable}"
        if self.where:
            binding += f" where {self.where}"
        if self.bound:
            binding += f" {'in' if self.variable.sort == NODE else 'sub'} {self.bound}"
        return f"({'all' if self.universal else 'ex'}{self.variable.sort} {binding}: {self.body})"

    def guarded_by(self, guard):
        """The same quantifier, over only the values that satisfy `guard`."""
        return dataclasses.replace(self, body=Connective(guard, "=>" if self.universal else "&", self.body))

    def without_bound(self):
        if not self.bound:
            return self
        return dataclasses.replace(self, bound=None).guarded_by(self.variable.within(self.bound))


def call(name, arguments):
    return Atom(f"{name}({', '.join('{}' for _ in arguments)})", tuple(arguments))


def definition(name, parameters, body):
    declared = ", ".join(f"var{parameter.sort} {parameter}" for parameter in parameters)
    return f"pred {name}({declared}) = {body};\n"


def conjunction(formulas):
    return "(" + " & ".join(map(str, formulas)) + ")" if formulas else "true"


def closure(quantifier, variables, body):
    """The text of `body` under `ex` or `all` for each variable."""
    return "".join(f"{quantifier}{variable.sort} {variable}: " for variable in variables) + str(body)


class Sentences:
    """Makes formulas over a scope, which is a list of variables."""

    def __init__(self, rng, directions, restricted=0.0, finiteness=1.0):
        self.rng, self.directions, self.count = rng, directions, 0
        # The chance that a quantifier has a `where`. With none, there is no `restrict` either.
        self.restricted = restricted
        # The weight of the atoms about finiteness; that of the others is 1.
        self.finiteness = finiteness

    def chance(self, probability):
        return self.rng.random() < probability

    def fresh(self, sort):
        self.count += 1
        return Variable(sort, f"{'x' if sort == NODE else 'X'}{self.count}")

    def root(self):
        return "0" if self.directions == 1 else "root"

    def step(self):
        return " + 1" if self.directions == 1 else f".{self.rng.randrange(self.directions)}"

    def about_one(self, variable):
        if variable.sort == NODE:
            patterns = [f"{self.root()} < {{}}", f"{{}} <= {self.root()}{self.step()}", f"{{}} <= {self.root()}"]
            return Atom(self.rng.choice(patterns), (variable,))
        patterns = ["empty({})", f"{self.root()} in {{}}", f"{self.root()}{self.step()} in {{}}"]
        finiteness = ["finite({})", "~finite({})", "~finite({})", "finite(~{})", "~finite(~{})"]
        weights = [1] * len(patterns) + [self.finiteness] * len(finiteness)
        return Atom(self.rng.choices(patterns + finiteness, weights)[0], (variable,))

    def about_two(self, first, second):
        if first.sort == SET and second.sort == NODE:
            first, second = second, first
        patterns = {
            (NODE, NODE): ["{} < {}", "{} <= {}", f"{{}}{self.step()} <= {{}}"],
            (NODE, SET): ["{} in {}", "{} notin {}", f"{{}}{self.step()} in {{}}"],
            (SET, SET): ["{} sub {}", "{} sub {}", "empty({} inter {})", "finite({} \\ {})"],
        }
        return Atom(self.rng.choice(patterns[first.sort, second.sort]), (first, second))

    def atom(self, scope):
        """An atom that is likely to be about the innermost variable. The scope must not be empty."""
        first = scope[-1] if self.chance(0.6) else self.rng.choice(scope)
        others = [variable for variable in scope if variable != first]
        if not others or self.chance(0.4):
            return self.about_one(first)
        return self.about_two(*self.rng.sample([first, self.rng.choice(others)], 2))

    def restriction(self, scope):
        """A formula about the last variable of the scope."""
        own = self.about_one(scope[-1])
        if scope[-1].sort == SET and self.chance(0.2):
            # Neither the set nor its complement can then be taken for finite.
            own = Atom("~finite({0}) & ~finite(~{0})", (scope[-1],))
        if self.chance(0.5):
            return own
        return Connective(own, self.rng.choice(["&", "&", "|"]), self.formula(scope, self.rng.choice([0, 0, 1])))

    def quantified(self, scope, depth):
        variable = self.fresh(self.rng.choice([NODE, SET]))
        sets = [other for other in scope if other.sort == SET]
        where = bound = None
        if self.chance(self.restricted):
            where = self.restriction([*scope, variable])
        elif sets and self.chance(0.25):
            bound = self.rng.choice(sets)
        return Quantifier(self.chance(0.5), variable, self.formula([*scope, variable], depth - 1), where, bound)

    def formula(self, scope, depth):
        if not scope:
            return self.quantified(scope, depth)
        if depth <= 0:
            return self.atom(scope)
        roll = self.rng.random()
        if roll < 0.45:
            return self.quantified(scope, depth)
        if roll < 0.55:
            return Not(self.formula(scope, depth - 1))
        if roll < 0.6 and self.restricted:
            return Restrict(self.formula(scope, depth - 1))
        left, right = self.formula(scope, depth - 1), self.formula(scope, self.rng.randrange(depth))
        return Connective(left, self.rng.choice(["&", "&", "|", "=>", "<=>"]), right)
