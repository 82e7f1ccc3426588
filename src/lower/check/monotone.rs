//! Fixed points, whose bodies must grow with their variables.
//!
//! Where a variable stands among operators on sets, the negations around it tell at once. Where it stands in a
//! comprehension or in an argument, the body is searched afterwards. If it then turns out to stand in a formula, the
//! fixed point becomes a comprehension itself, after Knaster and Tarski: `mu X: T` is `{x: all2 X: T sub X => x in X}`.

use std::ops::{BitOr, Not};

use rustc_hash::FxHashMap;

use super::formula::Sorted;
use super::scope::Entity;
use super::{Checker, advise};
use crate::budget::{Budget, Exhausted, Limited};
use crate::logic::{Extreme, Polarity};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{
    Argument, Connective, Form, Node, Predicate, PredicateKind, Program, Proposition, Role, Set, Variable,
};
use crate::lower::{Lowered, Sort};
use crate::span::Span;
use crate::syntax::limits::NESTING;
use crate::syntax::tree::{ExprId, Fixpoint, Name};

impl Checker<'_> {
    pub(super) fn fixpoint(&mut self, fixpoint: Fixpoint, name: Name, body: ExprId) -> Lowered<Sorted> {
        let variable = self.variable(name, Sort::Set, Role::Fixpoint)?;
        self.locals.bind(name, Entity::Variable(variable));
        self.locals.fixpoints.insert(variable, self.locals.position);
        let body = match self.expression(body)? {
            Sorted::Formula(_) => {
                let help = "a fixed point reaches as far right as it can: put brackets around it";
                return advise(self.tree[body].span, "the body of a fixed point must be a set, not a formula", help);
            }
            other => self.as_set(other, body)?,
        };
        self.locals.unbind(1);
        self.locals.fixpoints.remove(&variable);
        let extreme = if fixpoint == Fixpoint::Least { Extreme::Least } else { Extreme::Greatest };
        let mut set = Set::Fixpoint(extreme, variable, body);
        if self.locals.doubtful_fixpoints.remove(&variable) {
            let mut search =
                Search { program: &self.state.program, budget: self.budget, known: FxHashMap::default(), depth: 0 };
            let dependence = search.set(variable, body)?;
            if dependence.polarity.negative {
                return self.not_monotone(variable, name.span, "where more members may make the body smaller");
            }
            if dependence.is_in_formula {
                self.locals.doubtful_fixpoints.extend(self.locals.fixpoints.keys());
                set = self.knaster_tarski(extreme, variable, body, name.span)?;
            }
        }
        Ok(Sorted::Set(self.state.program.add(set)))
    }

    pub(super) fn require_monotone(&mut self, variable: Id<Variable>, place: Span) -> Lowered<()> {
        let (Some(binder), here) = (self.locals.fixpoints.get(&variable), self.locals.position) else { return Ok(()) };
        if binder.detours != here.detours {
            self.locals.doubtful_fixpoints.insert(variable);
        } else if binder.extrema != here.extrema {
            return self.not_monotone(variable, place, "under `min` or `max`");
        } else if binder.negated != here.negated {
            return self.not_monotone(variable, place, "under an odd number of negations");
        }
        Ok(())
    }

    fn not_monotone<T>(&self, variable: Id<Variable>, place: Span, cause: &str) -> Lowered<T> {
        let word = &self.state.program[variable].name;
        let help = format!(
            "a fixed point needs a body that grows with `{word}`; `~`, the right of `\\` and the left of `=>` negate"
        );
        advise(place, format!("the fixed-point variable `{word}` stands {cause}"), help)
    }

    fn knaster_tarski(&mut self, extreme: Extreme, variable: Id<Variable>, body: Id<Set>, span: Span) -> Lowered<Set> {
        let node = self.named_variable("x".into(), span, Sort::Node, Role::Quantified)?;
        for own in [node, variable] {
            let own = self.edit(own);
            (own.role, own.takes_default, own.header.weak) = (Role::Unrestricted, false, false);
        }
        let (set, member) =
            (self.state.program.add(Set::Variable(variable)), self.state.program.add(Node::Variable(node)));
        let (universal, connective, is_closed) = match extreme {
            Extreme::Least => (true, Connective::Implies, Form::Subset(body, set)),
            Extreme::Greatest => (false, Connective::And, Form::Subset(set, body)),
        };
        let operands = vec![self.proposition(is_closed, span), self.proposition(Form::Member(member, set), span)];
        let body = self.proposition(Form::Connective(connective, operands), span);
        Ok(Set::Comprehension(
            node,
            self.proposition(Form::Quantified { universal, variables: vec![variable], body }, span),
        ))
    }
}

/// How an expression depends on a variable.
#[derive(Clone, Copy, Default)]
struct Dependence {
    polarity: Polarity,
    is_in_formula: bool,
}

impl Dependence {
    const DIRECT: Self = Self { polarity: Polarity::POSITIVE, is_in_formula: false };

    fn exists(self) -> bool {
        self.polarity != Polarity::default()
    }

    fn either_way(self) -> Self {
        self | !self
    }

    /// That of a call, if this is that of the body on a parameter.
    fn through(self, argument: Self) -> Self {
        let is_in_formula = self.is_in_formula && argument.exists() || argument.is_in_formula;
        let part = |wanted: bool, polarity| if wanted { polarity } else { Polarity::default() };
        let polarity =
            part(self.polarity.positive, argument.polarity) | part(self.polarity.negative, !argument.polarity);
        Self { polarity, is_in_formula }
    }
}

impl BitOr for Dependence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { polarity: self.polarity | other.polarity, is_in_formula: self.is_in_formula || other.is_in_formula }
    }
}

impl Not for Dependence {
    type Output = Self;

    fn not(self) -> Self {
        Self { polarity: !self.polarity, ..self }
    }
}

/// What the search may meet more than once.
#[derive(PartialEq, Eq, Hash)]
enum Shared {
    Body(Id<Predicate>),
    Formula(Id<Proposition>),
}

struct Search<'a> {
    program: &'a Program,
    budget: &'a Budget,
    known: FxHashMap<(Shared, Id<Variable>), Dependence>,
    depth: u32,
}

impl Search<'_> {
    fn nested(&mut self, search: impl FnOnce(&mut Self) -> Limited<Dependence>) -> Limited<Dependence> {
        self.budget.spend(1)?;
        self.depth += 1;
        let found = if self.depth > 2 * NESTING { Err(Exhausted::TOO_DEEP) } else { search(self) };
        self.depth -= 1;
        found
    }

    fn all(&mut self, variable: Id<Variable>, parts: impl IntoIterator<Item = Argument>) -> Limited<Dependence> {
        parts.into_iter().try_fold(Dependence::default(), |all, part| Ok(all | self.part(variable, part)?))
    }

    fn part(&mut self, variable: Id<Variable>, part: Argument) -> Limited<Dependence> {
        self.nested(|this| match part {
            Argument::Boolean(formula) => {
                let key = (Shared::Formula(formula), variable);
                let found = this.known.get(&key).copied().map_or_else(|| this.formula(variable, formula), Ok)?;
                this.known.insert(key, found);
                Ok(Dependence { is_in_formula: found.exists() || found.is_in_formula, ..found })
            }
            Argument::Node(node) => Ok(this.node(variable, node)?.either_way()),
            Argument::Set(set) => this.set(variable, set),
            Argument::Universe(_) => Ok(Dependence::default()),
        })
    }

    fn node(&mut self, variable: Id<Variable>, id: Id<Node>) -> Limited<Dependence> {
        match self.program[id] {
            Node::Variable(own) if own == variable => Ok(Dependence::DIRECT),
            Node::Variable(_) | Node::Root(..) => Ok(Dependence::default()),
            Node::Along(node, _) | Node::Back(node, _) => self.part(variable, Argument::Node(node)),
            Node::Min(set) | Node::Max(set) => self.part(variable, Argument::Set(set)),
            Node::Modulo { node, modulus, .. } => self.all(variable, [node, modulus].map(Argument::Node)),
        }
    }

    fn set(&mut self, variable: Id<Variable>, id: Id<Set>) -> Limited<Dependence> {
        match self.program[id] {
            Set::Variable(own) if own == variable => Ok(Dependence::DIRECT),
            Set::Variable(_) | Set::Regular(_) | Set::Roots(_) | Set::Starts(_) => Ok(Dependence::default()),
            Set::List(ref entries) => {
                let ends = entries.iter().flat_map(|&(first, last)| [Some(first), last]).flatten();
                self.all(variable, ends.map(Argument::Node))
            }
            Set::Complement(set) => Ok(!self.part(variable, Argument::Set(set))?),
            Set::Union(ref sets) | Set::Inter(ref sets) => self.all(variable, sets.iter().copied().map(Argument::Set)),
            Set::Along(set, _) | Set::Back(set, _) | Set::Modal(_, _, set) | Set::Fixpoint(_, _, set) => {
                self.part(variable, Argument::Set(set))
            }
            Set::Comprehension(node, body) => {
                Ok(self.range(variable, &[node])? | self.part(variable, Argument::Boolean(body))?)
            }
            Set::Call(predicate, ref arguments) => self.call(variable, predicate, arguments),
        }
    }

    fn formula(&mut self, variable: Id<Variable>, id: Id<Proposition>) -> Limited<Dependence> {
        use Argument::{Boolean, Node, Set};
        Ok(match self.program[id].form {
            Form::Variable(own) if own == variable => Dependence::DIRECT,
            Form::Truth(_) | Form::Variable(_) => Dependence::default(),
            Form::Not(operand) => !self.part(variable, Boolean(operand))?,
            Form::Connective(connective, ref operands) => {
                let (premises, others) =
                    operands.split_at(if connective == Connective::Implies { operands.len() - 1 } else { 0 });
                let found = !self.all(variable, premises.iter().copied().map(Boolean))?
                    | self.all(variable, others.iter().copied().map(Boolean))?;
                if connective == Connective::Iff { found.either_way() } else { found }
            }
            Form::Nodes(_, left, right) => self.all(variable, [Node(left), Node(right)])?,
            Form::Member(node, set) => self.all(variable, [Node(node), Set(set)])?,
            Form::Subset(small, large) => !self.part(variable, Set(small))? | self.part(variable, Set(large))?,
            Form::Finite(set) => !self.part(variable, Set(set))?,
            Form::SetEqual(left, right) => self.all(variable, [Set(left), Set(right)])?.either_way(),
            Form::Singleton(set) | Form::WellFormed(set) => self.part(variable, Set(set))?.either_way(),
            Form::Accepts(_, ref sets) | Form::AcceptsWord(_, ref sets) => {
                self.all(variable, sets.iter().copied().map(Set))?.either_way()
            }
            Form::Quantified { universal, ref variables, body } => {
                let range = self.range(variable, variables)?;
                self.part(variable, Boolean(body))? | if universal { !range } else { range }
            }
            Form::Call(predicate, ref arguments) => self.call(variable, predicate, arguments)?,
            Form::Export(None, operand) => self.part(variable, Boolean(operand))?,
            Form::Restrict(operand) | Form::Prefix(operand) | Form::Export(Some(_), operand) => {
                self.part(variable, Boolean(operand))?.either_way()
            }
        })
    }

    /// That of the bounds and the restrictions of some variables. A restriction may leave a formula without a value.
    fn range(&mut self, variable: Id<Variable>, bound: &[Id<Variable>]) -> Limited<Dependence> {
        let program = self.program;
        let bounds = self.all(variable, bound.iter().filter_map(|&own| program[own].bound).map(Argument::Set))?;
        let restrictions =
            self.all(variable, bound.iter().filter_map(|&own| program[own].restriction).map(Argument::Boolean))?;
        let found = bounds | restrictions.either_way();
        Ok(Dependence { is_in_formula: found.exists() || found.is_in_formula, ..found })
    }

    fn call(&mut self, variable: Id<Variable>, id: Id<Predicate>, arguments: &[Argument]) -> Limited<Dependence> {
        let predicate = &self.program[id];
        let mut found = Dependence::default();
        if predicate.kind == PredicateKind::Let || predicate.captured.contains(&variable) {
            found = self.body(variable, id)?;
        }
        for (&parameter, &argument) in predicate.parameters.iter().zip(arguments) {
            let inner = self.part(variable, argument)?;
            if inner.exists() || inner.is_in_formula {
                // The argument stands in the call even if the body ignores it.
                let is_in_formula = predicate.set.is_none();
                found = found
                    | self.body(parameter, id)?.through(inner)
                    | Dependence { is_in_formula, ..Dependence::default() };
                // A default restriction of the variable of a `let` becomes one of its value. And the conditions of an
                // argument count whatever the body does with it; they show as a dependence either way.
                let is_restricted = predicate.kind == PredicateKind::Let && self.program[parameter].takes_default;
                if is_restricted || inner.is_in_formula && inner.polarity.positive && inner.polarity.negative {
                    found = found | inner.either_way();
                }
            }
        }
        Ok(found)
    }

    fn body(&mut self, variable: Id<Variable>, id: Id<Predicate>) -> Limited<Dependence> {
        if let Some(&known) = self.known.get(&(Shared::Body(id), variable)) {
            return Ok(known);
        }
        let predicate = &self.program[id];
        let body = predicate.set.map_or(Argument::Boolean(predicate.body), Argument::Set);
        let found = self.range(variable, &predicate.parameters)? | self.part(variable, body)?;
        self.known.insert((Shared::Body(id), variable), found);
        Ok(found)
    }
}
