"""Random programs with all the atoms and terms of the classical dialect, in the form of mona/parts.py."""

import functools

from mona.parts import BOOLEAN, NODE, SET, STATEMENT, listed

# The sort of a statement that shrinking must keep.
KEPT = -1


class Generator:
    def __init__(self, rng, depth, wide_share):
        self.rng, self.depth, self.wide_share, self.count = rng, depth, wide_share, 0
        self.directions = rng.choice([1, 1, 2, 2, 2, 2, 3])
        self.weak = rng.random() < 0.3
        # The chance that a set quantifier is a weak one.
        self.restricted = 0 if self.weak else rng.choice([0, 0, 0.3, 1])
        self.automaton = rng.random() < 0.15

    def fresh(self, sort):
        self.count += 1
        return f"{'pxX'[sort]}{self.count}"

    def pick(self, scope, sort):
        """A variable of the sort, more likely an inner one."""
        names = [name for own, name in scope if own == sort]
        return self.rng.choices(names, range(1, len(names) + 1))[0] if names else None

    def direction(self):
        return str(self.rng.randrange(self.directions))

    def node(self, scope):
        term = (NODE, self.rng.random() < 0.92 and self.pick(scope, NODE) or "root")
        while self.rng.random() < 0.25:
            term = (NODE, "(", term, self.rng.choice(["^"] + 4 * ["." + self.direction()]), ")")
        return term

    def pattern(self, depth):
        if depth == 0:
            return self.rng.choice([".", self.direction(), self.direction()])
        left, right = self.pattern(depth - 1), self.pattern(self.rng.randrange(depth))
        return self.rng.choice([f"({left}|{right})", left + right, f"({left})*", f"({left})*{right}", f"({left})+"])

    def modal(self, scope, bound, depth):
        """A set in which the variables `bound` of fixed points are positive."""
        kind = self.rng.randrange(8) if depth else None
        inner = lambda: self.modal(scope, bound, depth - 1)
        if kind is None:
            return (SET, self.rng.choice(bound)) if self.rng.random() < 0.6 else self.set(scope, self.rng.randrange(2))
        if kind < 3:
            return (SET, "(", self.rng.choice(["<>", "[]", f"<{self.direction()}>"]), inner(), ")")
        return (
            (SET, "(", inner(), self.rng.choice([" & ", " | "]), inner(), ")")
            if kind < 7
            else self.fixpoint(scope, bound, depth)
        )

    def fixpoint(self, scope, bound, depth):
        name = self.fresh(SET)
        return (SET, f"({self.rng.choice(['mu', 'nu'])} {name}: ", self.modal(scope, bound + [name], depth - 1), ")")

    def set(self, scope, depth=2):
        inner, name = lambda: self.set(scope, depth - 1), self.pick(scope, SET)
        if name and (depth == 0 or self.rng.random() < 0.65):
            return (SET, name)
        forms = [
            lambda: ("{", *listed([self.node(scope) for _ in range(self.rng.randint(1, 2))]), "}"),
            lambda: ("{", self.node(scope), ", ..., ", self.node(scope), "}"),
            lambda: (f"/{self.pattern(self.rng.randint(1, 2))}/",),
            lambda: (self.rng.choice(["empty", "full"]),),
        ]
        forms += (depth > 0) * [
            *3 * [lambda: (inner(), self.rng.choice([" union ", " inter ", " \\ "]), inner())],
            lambda: (self.rng.choice(["~", "<>", "[]", f"<{self.direction()}>"]), inner()),
            lambda: (inner(), self.rng.choice(["^", "." + self.direction()])),
            lambda: (self.fixpoint(scope, [], self.rng.randint(2, 4)),),
        ]
        return (SET, "(", *self.rng.choice(forms)(), ")")

    def atom(self, scope):
        nodes, sets = (3 if self.pick(scope, sort) else 1 for sort in (NODE, SET))
        forms = [
            (nodes * sets * 2, lambda: (self.node(scope), self.rng.choice([" in ", " notin "]), self.set(scope))),
            (
                nodes * nodes,
                lambda: (self.node(scope), self.rng.choice([" = ", " ~= ", " < ", " <= "]), self.node(scope)),
            ),
            (sets, lambda: (self.set(scope), self.rng.choice([" sub ", " sub ", " = "]), self.set(scope))),
            (sets, lambda: (self.rng.choice(["finite(", "finite(", "empty(", "singleton("]), self.set(scope), ")")),
            (6 * bool(self.pick(scope, BOOLEAN)), lambda: (self.pick(scope, BOOLEAN),)),
            (6 * self.automaton, lambda: ("a(", self.set(scope), ", ", self.set(scope), ")")),
        ]
        return (BOOLEAN, "(", *self.rng.choices([form for _, form in forms], [weight for weight, _ in forms])[0](), ")")

    def pattern_of_use(self, scope):
        """What theorems say about sets and random atoms seldom do: closure, density, chains."""
        x, y, X, Y = self.fresh(NODE), self.fresh(NODE), self.set(scope, 1), self.set(scope, 1)
        member = lambda node, set: (BOOLEAN, f"({node} in ", set, ")")
        conclusion = self.rng.choice(
            [
                member(f"{x}.{self.direction()}", Y),
                member(x, (SET, "(<>", X, ")")),
                (BOOLEAN, f"(ex1 {y}: {x} < {y} & ", member(y, Y), ")"),
                (BOOLEAN, f"(ex1 {y}: {x} < {y} & ", member(y, X), ")"),
                (BOOLEAN, f"(all1 {y}: {y} <= {x} => ", member(y, Y), ")"),
                (BOOLEAN, f"(all1 {y}: ", member(y, X), f" => {x} <= {y} | {y} <= {x})"),
            ]
        )
        return (BOOLEAN, f"(all1 {x}: ", member(x, X), " => ", conclusion, ")")

    def formula(self, scope, depth):
        roll = self.rng.random()
        if depth == 0:
            return self.pattern_of_use(scope) if roll < 0.3 and self.pick(scope, SET) else self.atom(scope)
        if roll < 0.08:
            return (BOOLEAN, "(~", self.formula(scope, depth), ")")
        if roll < 0.5 and scope:
            operator = self.rng.choice([" & ", " & ", " | ", " => ", " => ", " <=> "])
            sides = [self.formula(scope, depth - 1), self.formula(scope, self.rng.randrange(depth))]
            self.rng.shuffle(sides)
            return (BOOLEAN, "(", sides[0], operator, sides[1], ")")
        sort = self.rng.choice([BOOLEAN] + 6 * [NODE] + 7 * [SET])
        name, universal = self.fresh(sort), self.rng.random() < 0.5
        where = f" where finite({name})" if sort == SET and self.rng.random() < self.restricted else ""
        scope = scope + [(sort, name)]
        guard = (self.formula(scope, 0), " => " if universal else " & ") if self.rng.random() < 0.6 else ()
        return (
            BOOLEAN,
            f"({'all' if universal else 'ex'}{sort} {name}{where}: ",
            *guard,
            self.formula(scope, depth - 1),
            ")",
        )

    def declared_automaton(self):
        states = [f"q{number}" for number in range(self.rng.randint(1, 3))]
        some = lambda: "{" + ", ".join(self.rng.sample(states, self.rng.randint(1, len(states)))) + "}"
        move = lambda: f"{self.direction()}:{self.rng.choice(states)}"
        accept = self.rng.choice(
            [
                "parity max even: " + ", ".join(f"{state} = {self.rng.randrange(4)}" for state in states),
                *(f"{kind} {some()}" for kind in ("buchi", "cobuchi")),
                *(f"{kind} ({some()}, {some()}), ({some()}, {some()})" for kind in ("rabin", "streett")),
                f"muller {some()}, {some()}",
            ]
        )
        guards = self.rng.choice([("A", "~A"), ("A", "~B"), ("A <=> B", "A | B")])
        rules = [
            f"{state}: {guard} -> {move()} {self.rng.choice('&|')} {move()};" for state in states for guard in guards
        ]
        return (STATEMENT, f"automaton a(A, B) {{ accept {accept}; start q0; {' '.join(rules)} }}")

    def wide(self, scope):
        """Many small conjuncts, each about a few neighbouring variables, which the search takes apart."""
        starts = [self.rng.randrange(len(scope) - 2) for _ in range(len(scope))]
        parts = [self.formula(scope[start : start + 3], self.rng.randrange(3)) for start in starts]
        # Alone, so many random conjuncts would nearly always contradict each other.
        parts = [
            (BOOLEAN, "(", part, " | ", self.atom(scope[start : start + 3]), ")") for part, start in zip(parts, starts)
        ]
        return functools.reduce(lambda left, right: (BOOLEAN, "(", left, " & ", right, ")"), parts)

    def program(self):
        wide = self.rng.random() < self.wide_share
        sorts = self.rng.choices(
            [BOOLEAN] + 3 * [NODE] + 5 * [SET], k=self.rng.randint(12, 18) if wide else self.rng.randrange(4)
        )
        scope = [(sort, self.fresh(sort)) for sort in sorts]
        return [
            (KEPT, f"{'w' * self.weak}s{self.directions}s"),
            *[self.declared_automaton()] * self.automaton,
            *[(STATEMENT, f"var{sort} {name}") for sort, name in scope],
            (KEPT, self.wide(scope) if wide else self.formula(scope, self.rng.randint(2, self.depth))),
        ]
