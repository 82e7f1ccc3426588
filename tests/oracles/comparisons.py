#!/usr/bin/env python3
"""Tests `s2s compare` on predicates with free variables, in one file and in two.

The restrictions and assertions of the model's file limit the values that are compared, and the assertions of a separate
answer file count as part of the answer. A parameter may have the name of a free variable, which its predicate then
reaches through another predicate. The oracle is the two implications, with a name of its own for each variable.
"""

import dataclasses
import sys

sys.dont_write_bytecode = True
import harness
from sentences import NODE, SET, Connective, Not, Sentences, Variable, call, closure, conjunction, definition

# By whether the answer accepts something that the model rejects, and whether it rejects something that it accepts.
RELATIONS = {
    (False, False): "equivalent",
    (True, False): "too weak",
    (False, True): "too strong",
    (True, True): "neither",
}


def relation(has_values, too_weak, too_strong):
    """A model whose assertions leave no values to compare is an error."""
    return RELATIONS[too_weak, too_strong] if has_values else harness.REFUSED


@dataclasses.dataclass
class Predicate:
    name: str
    parameters: list
    body: object

    def text(self, rng, free):
        """The definition, through a helper so that the parameters can take any names, such as those of `free`."""
        names = []
        for parameter in self.parameters:
            taken = [variable.name for variable in names]
            shadowed = [variable.name for variable in free if variable.name not in taken]
            name = rng.choice(shadowed) if shadowed and rng.random() < 0.4 else f"{self.name}_{parameter}"
            names.append(Variable(parameter.sort, name))
        helper = f"{self.name}_body"
        return definition(helper, self.parameters, self.body) + definition(self.name, names, call(helper, names))


def declarations(variables, restrictions):
    def declaration(variable):
        where = f" where {restrictions[variable]}" if variable in restrictions else ""
        return f"var{variable.sort} {variable}{where};\n"

    return "".join(map(declaration, variables))


def answer_to(model, sentences, scope, limits):
    """A formula that is often close to the model, or differs from it only where one of the limits fails."""
    rng = sentences.rng
    other = sentences.formula(scope, rng.randrange(2))
    answers = [model, other, Connective(model, "&", other), Connective(model, "|", other)]
    if limits:
        limit = rng.choice(limits)
        answers += [Connective(model, "&", limit), Connective(model, "|", Not(limit))]
    return rng.choice(answers)


def make_case(rng):
    directions = rng.choice([1, 2])
    header = f"{rng.choice(['', 'w'])}s{directions}s;\n"
    sentences = Sentences(rng, directions, finiteness=0 if header.startswith("w") else 0.3)
    free = [sentences.fresh(rng.choice([NODE, SET])) for _ in range(rng.randint(1, 3))]
    parameters = [sentences.fresh(rng.choice([NODE, SET])) for _ in range(rng.randint(1, 2))]
    # Each of these can hold, so it makes no difference whether a variable that nothing mentions is compared too.
    restrictions = {variable: sentences.about_one(variable) for variable in free if sentences.chance(0.5)}
    assertions = [sentences.formula(free, rng.randrange(2))] if sentences.chance(0.3) else []
    limits = [*restrictions.values(), *assertions]

    # The model often leaves out a free variable that the answer has.
    model_scope = rng.sample(free, rng.randint(0, len(free))) + parameters
    model = Predicate("model", parameters, sentences.formula(model_scope, rng.randrange(3)))
    answer = Predicate("answer", parameters, answer_to(model.body, sentences, free + parameters, limits))

    model_file = header + declarations(free, restrictions)
    model_file += "".join(f"assert {assertion};\n" for assertion in assertions) + model.text(rng, free)
    accepted = [answer.body]
    if sentences.chance(0.5):
        files = {"both.s2s": model_file + answer.text(rng, free)}
    else:
        repeated = {variable: where for variable, where in restrictions.items() if sentences.chance(0.5)}
        answer_file = header + declarations(rng.sample(free, len(free)), repeated)
        if sentences.chance(0.3):
            accepted.append(sentences.formula(free, 0))
            answer_file += f"assert {accepted[-1]};\n"
        files = {"model.s2s": model_file, "answer.s2s": answer_file + answer.text(rng, free)}

    accepts = conjunction(accepted)
    sought = [[], [accepts, Not(model.body)], [Not(accepts), model.body]]
    return harness.Case(
        files=files,
        command=["compare", *files, "--model", "model", "--answer", "answer"],
        preamble=header,
        sentences=[closure("ex", free + parameters, conjunction(limits + conjuncts)) for conjuncts in sought],
        expected=relation,
    )


if __name__ == "__main__":
    harness.main(__doc__, make_case)
