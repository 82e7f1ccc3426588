"""Random programs in MONA's language, in the form of parts.py.

What MONA 1.4 gets wrong, as listed at the end of docs/mona.md, is left out.
"""

import re

from parts import BOOLEAN, CLAUSE, NODE, SET, STATEMENT, Bounded, listed, text
from stored import SORTS, Stored


class Generator:
    def __init__(self, rng, automata: tuple[Stored, ...] = ()):
        """The programs may import `automata`."""
        self.rng, self.count = rng, 0
        self.header = rng.choice(["ws1s"] * 4 + ["ws2s"] * 4 + ["m2l-str", "m2l-tree"])
        self.words = self.header in ("ws1s", "m2l-str")
        self.universes, self.spaces, self.predicates, self.constants = [], [], [], []
        self.free, self.prefixes, self.restricting = [], False, False
        self.passed = []  # the node parameters of macros that may stand inside `prefix`
        self.continuing = set()  # those macros; they get no quantified node
        self.defaults = set()  # the sorts that have a default restriction
        self.automata = automata if automata and self.words and self.chance(0.25) else ()
        # With variables for all terms, the length may also be asked for in the `where` of a bound variable.
        self.bare = bool(self.automata) and self.chance(0.4)
        self.importable = False  # not in a default restriction, nor in that of a free variable
        self.importing = set()  # the predicates that may lead to an import; no `where` calls them
        self.textual = []  # the parameters of the macro being written, which MONA's `import` gets wrong
        self.home = None  # the one universe that variables are confined to

    def chance(self, probability):
        return self.rng.random() < probability

    def pick(self, *options):
        """Calls one of the functions, given as pairs with their weights."""
        return self.rng.choices([make for _, make in options], [weight for weight, _ in options])[0]()

    def name(self, sort):
        self.count += 1
        return f"{'bxXpc'[sort]}{self.count}"

    def variable(self, sort, scope):
        names = [name for name, own in scope if own == sort]
        return (sort, self.rng.choice(names[-2:] + names)) if names else None

    def number(self, most):
        if self.constants and self.chance(0.3):
            return self.rng.choice(self.constants)
        return str(self.rng.randint(0, most))

    def step(self):
        steps = [f" + {self.number(2)}", f" - {self.number(2)}"] if self.words else [".0", ".1", ".01", "^"]
        return self.rng.choice(steps)

    def node(self, scope, depth):
        if self.bare:
            return self.variable(NODE, scope)
        if (depth == 0 or self.chance(0.7)) and self.chance(0.85) and (variable := self.variable(NODE, scope)):
            return variable
        root = f"root({self.home})" if self.universes else "root"
        inner = lambda: self.node(scope, depth - 1)
        sign, numeric = self.rng.choice("+-"), depth > 0 and self.words
        start = lambda: self.variable(NODE, scope) or (NODE, "3" if self.words else root)
        return self.pick(
            (2, lambda: (NODE, str(self.rng.randint(0, 3)) if self.words else root)),
            (4 * (depth > 0), lambda: (NODE, "(", start(), self.step(), ")")),
            (1 * (depth > 0 and not self.words), lambda: (NODE, "(", inner(), self.step(), ")")),
            (1 * numeric, lambda: (NODE, f"({self.rng.choice(['min', 'max'])} ", self.set(scope, depth - 1), ")")),
            (1 * numeric, lambda: (NODE, "(", inner(), f" {sign} {self.number(2)} % ", inner(), ")")),
        )

    def set(self, scope, depth):
        if self.bare:
            return self.variable(SET, scope)
        if (depth == 0 or self.chance(0.65)) and (variable := self.variable(SET, scope)):
            return variable
        inner, node = lambda: self.set(scope, depth - 1), lambda: self.node(scope, max(depth - 1, 0))
        operand = (lambda: self.set(scope, 0)) if self.universes else inner
        operator = self.rng.choice([" union ", " inter ", " \\ "])
        return self.pick(
            (1 * self.words, lambda: (SET, "empty")),
            (2, lambda: (SET, "{", *listed(node() for _ in range(self.rng.randint(1, 2))), "}")),
            (1 * (not self.universes), lambda: (SET, "{", node(), ",...,", node(), "}")),
            (0.5 * self.words, lambda: (SET, f"pconst({self.number(6)})")),
            (3 * (depth > 0), lambda: self.combined(operand(), operator, operand())),
            (3 * (depth > 0), lambda: self.moved(operand(), self.step())),
        )

    def combined(self, left: tuple[object, ...], operator: str, right: tuple[object, ...]) -> tuple[object, ...]:
        """With universes, MONA gets the intersection of two lists wrong."""
        if self.universes and operator == " inter " and left[1] == right[1] == "{":
            operator = " union "
        return (SET, "(", left, operator, right, ")")

    def moved(self, set_, step):
        roots = ", ".join(f"root({universe})" for universe in self.universes) or "root"
        return (SET, "((", set_, f" \\ {{{roots}}})^)") if step == "^" else (SET, "(", set_, step, ")")

    def term(self, sort, scope):
        if sort == BOOLEAN:
            return self.chance(0.5) and self.variable(BOOLEAN, scope) or self.atom(scope)
        return (self.node, self.set)[sort - 1](scope, 2)

    def atom(self, scope):
        node, set_ = lambda: self.term(NODE, scope), lambda: self.term(SET, scope)
        relation = lambda left, relations, right: (BOOLEAN, "(", left, f" {self.rng.choice(relations)} ", right, ")")
        return self.pick(
            (4, lambda: relation(node(), ["=", "=", "~=", "<", "<=", ">", ">="], node())),
            (4, lambda: relation(node(), ["in", "notin"], set_())),
            (3, lambda: relation(set_(), ["=", "~=", "sub"], set_())),
            (0.7, lambda: (BOOLEAN, "empty(", set_(), ")")),
            (1, lambda: self.variable(BOOLEAN, scope) or self.atom(scope)),
            (0.2, lambda: (BOOLEAN, self.rng.choice(["true", "false"]))),
            (1 * bool(self.universes), lambda: (BOOLEAN, "root(", node(), f", [{self.rng.choice(self.universes)}])")),
            (1 * bool(self.spaces), lambda: (BOOLEAN, "in_state_space(", node(), f", {self.rng.choice(self.spaces)})")),
        )

    def where(self, scope, depth):
        if self.prefixes and scope[-1][1] != NODE:
            scope = self.unquantified(scope)  # its restriction follows the variable into `prefix`
        outer, self.restricting = self.restricting, True
        restriction = self.formula(scope, depth)
        self.restricting = outer
        return (CLAUSE, " where ", restriction)

    def declared(self, sort, scope, restricted=0.3):
        """One or two variables with their restrictions, and the scope that has them."""
        parts = []
        for _ in range(self.rng.choice([1, 1, 1, 2])):
            scope = scope + [(name := self.name(sort), sort)]
            where = self.where(scope, self.rng.choice([0, 0, 1])) if self.chance(restricted) else ""
            parts += [", ", name, where]
        placed = sort != BOOLEAN and self.universes and self.chance(0.5)
        return [(CLAUSE, f"[{self.home}] ") if placed else "", *parts[1:]], scope

    def quantified(self, scope, depth):
        sort = self.rng.choice([BOOLEAN, NODE, NODE, NODE, SET, SET])
        parts, inner = self.declared(sort, scope)
        return (BOOLEAN, f"({self.rng.choice(['ex', 'all'])}{sort} ", *parts, ": ", self.formula(inner, depth - 1), ")")

    def bounded(self, scope, depth):
        """A quantifier with a bound, which may follow a variable with a `where` in the same list."""
        sort, earlier = self.rng.choice([NODE, NODE, SET]), ""
        if self.chance(0.3):
            scope = scope + [(name := self.name(sort), sort)]
            earlier = (CLAUSE, name, " where ", self.where(scope, 0)[-1], ", ")
        names = tuple(self.name(sort) for _ in range(self.rng.choice([1, 1, 2])))
        bound = self.term(SET, scope)
        body = self.formula(scope + [(name, sort) for name in names], depth - 1)
        return (BOOLEAN, Bounded(self.chance(0.5), sort, names), earlier, bound, body)

    def bounded_by_restricted_set(self, scope, depth):
        """A set with a `where` that may occur only in the bound of the next quantifier."""
        name, quantifier = self.name(SET), self.rng.choice(["ex", "all"])
        where = self.where(scope + [(name, SET)], 0)
        sort = self.rng.choice([NODE, NODE, SET])
        member = self.name(sort)
        body = self.formula(scope + [(member, sort)], depth - 1)
        inner = (BOOLEAN, Bounded(self.chance(0.5), sort, (member,)), "", (SET, name), body)
        return (BOOLEAN, f"({quantifier}2 {name}", where, ": ", inner, ")")

    def let(self, scope, depth):
        sort = self.rng.choice([NODE, SET])
        names = [self.name(sort) for _ in range(self.rng.choice([1, 1, 2]))]
        bindings = [part for name in names for part in (", ", f"{name} = ", self.term(sort, scope))]
        body = self.formula(scope + [(name, sort) for name in names], depth - 1)
        return (BOOLEAN, f"(let{sort} ", *bindings[1:], " in ", body, ")")

    def unquantified(self, scope):
        return [entry for entry in scope if entry[1] != NODE or entry in self.free + self.passed]

    def call(self, scope):
        name, sorts, restricted = self.rng.choice(self.predicates)
        if name in self.continuing:
            scope = self.unquantified(scope)
        arguments = [self.term(sort, scope) for sort in sorts]
        written = [re.sub(r"[()]| [+-] 0", "", text(argument)) for argument in arguments]
        exposed = [word for word, own in zip(written, restricted) if own]
        mentioned = re.findall(r"[\w$]+", " ".join(written))
        caught = any(word in dict(self.free) or mentioned.count(word) > 1 for word in exposed)
        if caught or self.restricting and ("where" in restricted or name in self.importing and not self.bare):
            return self.atom(scope)
        moves = lambda term: not self.words and term[0] == SET and text(term).endswith(("0)", "1)", "^)"))
        arguments = [(CLAUSE, "(", term, " union ", term, ")") if moves(term) else term for term in arguments]
        return (BOOLEAN, f"{name}(", *listed(arguments), ")")

    def imported(self, scope: list[tuple[str, int]]) -> tuple[object, ...]:
        """An import, beside atoms that bring the restrictions of its arguments, which MONA's `import` ignores."""
        automaton, pairs, atoms = self.rng.choice(self.automata), "", ""
        unused = [entry for entry in scope if entry not in self.textual and entry[0] != "$"]
        for formal in automaton.variables:
            if not (variable := self.variable(SORTS[formal], unused)):
                return self.atom(scope)
            sort, name = variable
            unused = unused[unused.index((name, sort)) + 1 :]  # MONA wants them in the order of their declaration
            pairs += f", {formal} -> {name}"
            mention = ("{0} | ~{0}", "{0} in X0 | {0} notin X0", "{0} sub X0 | X0 ~= {0}")[sort]
            atoms += f" & ({mention.format(name)})"
        return (BOOLEAN, f'(import("{automaton.file}"{pairs}){atoms})')

    def formula(self, scope, depth):
        may_import = self.automata and self.importable and (self.bare or not self.restricting)
        if depth == 0 and may_import and self.chance(0.4):
            return self.imported(scope)
        if depth == 0:
            return self.call(scope) if self.predicates and self.chance(0.35) else self.atom(scope)
        inner = lambda: self.formula(scope, self.rng.randint(0, depth - 1))
        connective = self.rng.choice([" & ", " & ", " | ", " | ", " => ", " <=> "])
        continued = lambda: self.formula(self.unquantified(scope), depth - 1)
        further = lambda: self.rng.choice([" & ", " | ", " => "])
        return self.pick(
            (6, lambda: (BOOLEAN, "(", inner(), connective, inner(), ")")),
            (1, lambda: (BOOLEAN, "(", inner(), connective, inner(), further(), inner(), ")")),
            (6, lambda: self.quantified(scope, depth)),
            (1.5, lambda: self.bounded(scope, depth)),
            (0.7, lambda: self.bounded_by_restricted_set(scope, depth)),
            (1.5, lambda: (BOOLEAN, "(~", inner(), ")")),
            (1 * (not self.prefixes or self.header == "ws1s"), lambda: self.let(scope, depth)),
            (0.6, lambda: (BOOLEAN, "restrict(", inner(), ")")),
            (0.1, lambda: (BOOLEAN, 'export("out", ', inner(), ")")),
            (3 * (self.prefixes and not self.restricting), lambda: (BOOLEAN, "prefix(", continued(), ")")),
        )

    def predicate(self, scope):
        keyword, name = self.rng.choice(["pred", "macro" if self.prefixes else "pred", "macro"]), self.name(STATEMENT)
        sorts, parts = [self.rng.choice([BOOLEAN, NODE, NODE, SET, SET]) for _ in range(self.rng.randint(0, 2))], []
        restricted = []
        for sort in sorts:
            scope = scope + [(parameter := self.name(sort), sort)]
            where = (CLAUSE, " where ", self.atom(scope)) if sort != BOOLEAN and self.chance(0.25) else ""
            parts += [", ", f"var{sort} {parameter}", where]
            restricted.append("where" if where or keyword == "macro" and sort in self.defaults else parameter)
        self.passed = scope[len(self.free) :] if keyword == "macro" and self.prefixes and self.chance(0.5) else []
        if self.passed:
            self.continuing.add(name)
        self.textual = scope[len(self.free) :] if keyword == "macro" else []
        body = self.formula(scope, self.rng.randint(0, 2))
        self.passed, self.textual = [], []
        # A restriction can also catch a free variable through an unused parameter, or through a further call.
        words = re.findall(r"\w+", text(body))
        if {"import", *self.importing} & set(words):
            self.importing.add(name)
        relays = any(callee in words and any(theirs) for callee, _, theirs in self.predicates)
        restricted = [own if own == "where" or own not in words or relays else "" for own in restricted]
        self.predicates.append((name, sorts, restricted))
        return (STATEMENT, f"{keyword} {name}(", *parts[1:], ") = ", body)

    def geography(self):
        if self.words or self.chance(0.8):
            return []
        if self.chance(0.5):
            self.universes = ["u", "v", "w"][: self.rng.randint(1, 3)]
            return [(STATEMENT, f"universe {', '.join(self.universes)}")]
        self.universes, self.spaces = ["u", "v"], ["a", "b", "c"]
        return [(STATEMENT, "guide top->(a,b), a->(a,c), b->(b,b), c->(c,a)"), (STATEMENT, "universe u:0, v:1")]

    def program(self):
        bounded = self.header.startswith("m2l")
        program, scope = [(STATEMENT, self.header), *self.geography()], [("$", SET)] * bounded
        if self.words and self.chance(0.2):
            self.constants.append(name := self.name(CLAUSE))
            program.append((STATEMENT, f"const {name} = {self.rng.choice(['1', '2 * 3 - 4', '7 / 3', '1 - 2'])}"))
        self.home = self.universes and self.rng.choice(self.universes)
        plain = None  # the variables before the first `where` with a quantifier: a default mentions only these
        for name, sort in [("x0", NODE)] * self.bare + [("X0", SET)] * bool(self.automata):
            program.append((STATEMENT, f"var{sort} {name}"))
            scope = scope + [(name, sort)]
        for _ in range(self.rng.choice([0, 1, 2, 2, 3])):
            sort, earlier = self.rng.choice([BOOLEAN, NODE, NODE, SET, SET, SET]), scope
            parts, scope = self.declared(sort, scope, restricted=0.15)
            if plain is None and re.search(r"\b(ex|all|let)[12]", text((STATEMENT, *parts))):
                plain = earlier
            program.append((STATEMENT, f"var{sort} ", *parts))
        if not bounded and not self.universes and self.chance(0.15):
            sort = self.rng.choice([NODE, SET] if self.words else [SET])
            if variable := self.variable(sort, scope):
                program.append((STATEMENT, "lastpos " if sort == NODE else "allpos ", text(variable)))
        for sort in (NODE, SET):
            if not bounded and self.chance(0.12):
                name = self.name(sort)
                self.defaults.add(sort)
                restriction = self.formula((scope if plain is None else plain) + [(name, sort)], self.rng.randint(0, 1))
                program.append((STATEMENT, f"defaultwhere{sort}({name}) = ", restriction))
        self.free, self.prefixes, self.importable = scope, self.words and self.chance(0.2), True
        program += [self.predicate(scope) for _ in range(self.rng.choice([0, 0, 1, 2, 3]))]
        for opening, probability in [("assert ", 0.15), ('verify "other" ', 0.1), ("execute ", 0.03), ("", 0.15)]:
            if self.chance(probability):
                program.append((STATEMENT, opening, self.formula(scope, self.rng.randint(0, 2))))
        return program + [(BOOLEAN, self.formula(scope, self.rng.randint(1, 4)))]
