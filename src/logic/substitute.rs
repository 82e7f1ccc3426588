//! Putting terms for variables, and calling predicates.

use super::{Atom, Builder, Formula, NodeTerm, SetTerm, Shape, Term, Var};
use crate::budget::{Exhausted, Limited};

/// Terms are trees, so repeated substitution could double them for ever.
pub(super) const LARGEST_SET: usize = 4_000;

impl Builder<'_> {
    /// A call of the predicate with this body and these parameters; its other variables stay as they are.
    /// The argument of a [finite](super::Kind::Finite) parameter must be a finite set.
    pub fn apply(&mut self, body: &Formula, parameters: &[Var], arguments: Vec<Term>) -> Limited<Formula> {
        let mut values: Vec<Term> = body.vars.iter().copied().map(Term::var).collect();
        let (mut defined, mut parts) = (Vec::new(), Vec::new());
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            let Some(index) = body.position(parameter) else { continue };
            values[index] = if self.is_worth_substituting(&argument, body.size(), body.has_fixpoint_or_machine()) {
                argument
            } else {
                let var = self.variable(argument.kind(), self.name(parameter));
                parts.push(self.equation(var, argument)?);
                defined.push(var);
                Term::var(var)
            };
        }
        parts.push(self.replace(body, values)?);
        let call = self.and(parts)?;
        self.exists(&defined, call)
    }

    /// Says that `var` has the value of `term`.
    pub fn equation(&mut self, var: Var, term: Term) -> Limited<Formula> {
        match term {
            Term::Node(node) => self.equal(NodeTerm::var(var), node),
            Term::Set(set) => self.set_equal(SetTerm::Var(var), set),
            Term::Bool(_) | Term::BoolVar(_) => {
                let sides = (self.bool_var(var)?, self.truth(term)?);
                self.iff(sides.0, sides.1)
            }
        }
    }

    fn truth(&mut self, term: Term) -> Limited<Formula> {
        match term {
            Term::Bool(formula) => Ok(formula),
            Term::BoolVar(var) => self.bool_var(var),
            _ => unreachable!("a Boolean variable is replaced by a formula"),
        }
    }

    /// `formula` with `value` for `var`.
    pub fn substitute(&mut self, formula: &Formula, var: Var, value: &Term) -> Limited<Formula> {
        let values = formula.vars.iter().map(|&other| if other == var { value.clone() } else { Term::var(other) });
        self.replace(formula, values.collect())
    }

    /// `formula` with one of `values` for each of its variables.
    pub fn replace(&mut self, formula: &Formula, values: Vec<Term>) -> Limited<Formula> {
        self.budget.spend(1 + values.len())?;
        let same_kind = |(value, var): (&Term, &Var)| value.as_var().filter(|new| new.kind() == var.kind());
        let renamed: Option<Vec<Var>> = values.iter().zip(&formula.vars).map(same_kind).collect();
        if let Some(vars) = renamed.as_deref().filter(|vars| vars.is_sorted_by(|a, b| a < b)) {
            return Ok(Formula { node: formula.node.clone(), negated: formula.negated, vars: vars.into() });
        }
        let mut used = Vec::new();
        for value in values.iter() {
            value.for_each_var(|var| used.push(var));
        }
        used.sort_unstable();
        used.dedup();
        let number = |var: Var| Var::numbered(var.kind(), used.partition_point(|&other| other < var));
        let key = (formula.fingerprint(), values.iter().map(|value| value.rename(&number)).collect());
        let result = match self.substitutions.get(&key) {
            Some(known) => known.rename(|var| used[var.index()]),
            None => {
                let outer = self.set_origin(formula.origin().or(self.origin));
                let permutation = renamed.is_some() && used.len() == values.len();
                let result = self.rebuild(formula, &values, &used, permutation);
                self.set_origin(outer);
                let result = result?;
                self.substitutions.insert(key, result.rename(number));
                result
            }
        };
        Ok(result.signed(!formula.negated))
    }

    /// Builds the node of `formula` anew over `values`, whose variables are `used`. A `permutation` of the variables
    /// opens no new way to rewrite.
    fn rebuild(&mut self, formula: &Formula, values: &[Term], used: &[Var], permutation: bool) -> Limited<Formula> {
        let value = |parameter: Var| values[parameter.index()].clone();
        match formula.shape() {
            Shape::True => Ok(Formula::constant(true)),
            Shape::Atom(Atom::Bool(var)) => self.truth(value(*var)),
            Shape::Atom(atom) => {
                let atom = atom.replace(&value);
                let size: usize = atom.sets().iter().map(|(set, _)| set.size()).sum();
                if size > formula.size() as usize * 2 + 250 * LARGEST_SET {
                    return Err(Exhausted::Size("with its predicates expanded, a set term has over 1,000,000 parts"));
                }
                self.budget.spend(size)?;
                self.atom(atom)
            }
            Shape::And(_) | Shape::Iff(_) => {
                let mut parts = Vec::new();
                for part in formula.shape().parts() {
                    parts.push(self.replace(part, part.vars.iter().copied().map(value).collect())?);
                }
                match formula.shape() {
                    Shape::And(_) => self.and(parts),
                    _ => self.iff(parts[0].clone(), parts[1].clone()),
                }
            }
            Shape::Exists(bound, body) => {
                let later = values[bound.index()..].iter().filter_map(Term::as_var);
                let next = later.filter(|var| var.kind() == bound.kind()).min();
                let var = self.variable_before(next, bound.kind(), formula.bound_name(), used);
                let inner = body.vars.iter().map(|&other| if other == *bound { Term::var(var) } else { value(other) });
                let body = self.replace(body, inner.collect())?;
                if permutation { self.bind(var, body) } else { self.exists(&[var], body) }
            }
        }
    }

    /// Whether to put `term` for a variable of a formula of the given size, rather than keep the variable and its equation.
    /// `needs_modal` says whether the formula has fixed points or declared automata.
    pub(super) fn is_worth_substituting(&self, term: &Term, size: u32, needs_modal: bool) -> bool {
        let thresholds = self.tuning.thresholds;
        match term {
            // Inside a fixed point it would take a quantifier over all sets, and an automaton would need a variable again.
            Term::Set(set) if needs_modal && !set.is_modal() => false,
            _ if term.as_var().is_some() => true,
            Term::BoolVar(_) | Term::Set(SetTerm::Empty) => true,
            Term::Bool(formula) => {
                formula.size() == 0 || (size <= thresholds.copied_formula && formula.size() <= 1 << 16)
            }
            Term::Node(node) => {
                size <= 1 || (size <= thresholds.copied_formula && node.path.len() <= thresholds.copied_path)
            }
            // A variable for a set that may be infinite would take the hardest kind of quantifier.
            Term::Set(set) if !set.is_finite() => set.size() <= LARGEST_SET,
            Term::Set(set) => {
                size <= 1 && set.size() <= LARGEST_SET
                    || size <= thresholds.copied_formula && set.size() <= thresholds.copied_finite_set
            }
        }
    }
}
