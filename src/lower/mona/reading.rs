//! A formula that may lack a truth value, as classical formulas.

use super::writer::{Application, Writer};
use crate::budget::Limited;
use crate::lower::arena::Id;
use crate::lower::classical::{Form, Formula, Variable};

/// A conjunction, kept as a set so that a quantifier can take out the conjuncts that concern it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Conditions {
    /// In order, each once.
    pub conjuncts: Vec<Application>,
    /// In the body of a macro: the parameters whose arguments will add their own conditions. In order, each once.
    pub of_arguments: Vec<Id<Variable>>,
    /// In a program with a length or an `export`: the variables that the text names, also as idle arguments, without
    /// the parameters. A continuation or an exported automaton has to meet the restrictions of the free ones again. In
    /// order, each once.
    pub named: Vec<Id<Variable>>,
}

impl Conditions {
    pub fn len(&self) -> usize {
        self.conjuncts.len() + self.of_arguments.len() + self.named.len()
    }

    pub fn add(&mut self, conjuncts: impl IntoIterator<Item = Application>) {
        unite(&mut self.conjuncts, conjuncts);
    }

    pub fn unite(&mut self, others: impl IntoIterator<Item = Self>) {
        let (mut conjuncts, mut of_arguments, mut named) = (Vec::new(), Vec::new(), Vec::new());
        for other in others {
            conjuncts.extend(other.conjuncts);
            of_arguments.extend(other.of_arguments);
            named.extend(other.named);
        }
        unite(&mut self.conjuncts, conjuncts);
        unite(&mut self.of_arguments, of_arguments);
        unite(&mut self.named, named);
    }

    pub fn mentions(&self, variable: Id<Variable>) -> bool {
        self.conjuncts.iter().any(|conjunct| conjunct.variables.contains(&variable))
    }

    /// Whether a conjunct that mentions `variable` has an equation, which MONA's optimiser might use for it.
    pub fn may_equate(&self, variable: Id<Variable>, writer: &Writer) -> bool {
        self.conjuncts.iter().any(|conjunct| conjunct.variables.contains(&variable) && writer.has_equation(conjunct))
    }

    /// Removes and gives the conjuncts that mention one of `variables`.
    pub fn take_mentioning(&mut self, variables: &[Id<Variable>]) -> Vec<Application> {
        if self.conjuncts.is_empty() {
            return Vec::new();
        }
        let mut wanted = variables.to_vec();
        wanted.sort_unstable();
        let is_wanted = |variable: &Id<Variable>| wanted.binary_search(variable).is_ok();
        self.conjuncts.extract_if(.., |conjunct| conjunct.variables.iter().any(is_wanted)).collect()
    }

    /// Puts `new` for `old`.
    pub fn rename(&mut self, old: Id<Variable>, new: Id<Variable>) {
        let affected = self.take_mentioning(&[old]);
        self.add(affected.iter().map(|conjunct| conjunct.renamed(|own| if own == old { new } else { own })));
    }
}

fn unite<T: Ord>(set: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    let known = set.len();
    set.extend(more);
    if set.len() > known {
        set.sort();
        set.dedup();
    }
}

/// The two sides of `x = y` or `X = Y`.
pub type Equation = [Id<Variable>; 2];

/// What MONA's optimiser sees in the text of a formula. Its two shortcuts change where a formula has a truth value, so
/// they are part of the reading.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Outline {
    Other,
    /// `true` or `false`, which swallows the other operands of a connective with their conditions.
    Constant(bool),
    /// A conjunction, negated or not, with these equations among its conjuncts. "Exists" of a variable on one side
    /// puts the other side for it.
    Equations {
        negated: bool,
        equations: Vec<Equation>,
    },
}

#[derive(Clone)]
pub struct Reading {
    /// Where the formula has a truth value.
    pub conditions: Conditions,
    /// That value. Elsewhere this formula may say anything.
    pub value: Id<Formula>,
    pub outline: Outline,
}

impl Reading {
    pub fn new(conditions: Conditions, value: Id<Formula>) -> Self {
        Self { conditions, value, outline: Outline::Other }
    }

    pub fn constant(value: bool, writer: &mut Writer) -> Limited<Self> {
        let formula = writer.formula(Form::Truth(value))?;
        Ok(Self { conditions: Conditions::default(), value: formula, outline: Outline::Constant(value) })
    }

    /// The reading if `sign` is true, else its negation.
    pub fn signed(mut self, sign: bool, writer: &mut Writer) -> Limited<Self> {
        if let Outline::Constant(flag) | Outline::Equations { negated: flag, .. } = &mut self.outline {
            *flag ^= !sign;
        }
        Ok(Self { value: writer.signed(self.value, sign)?, ..self })
    }

    /// "And", which has a value where all its operands have one.
    pub fn and(mut operands: Vec<Self>, writer: &mut Writer) -> Limited<Self> {
        if operands.iter().any(|operand| matches!(operand.outline, Outline::Constant(false))) {
            return Self::constant(false, writer);
        }
        operands.retain(|operand| !matches!(operand.outline, Outline::Constant(true)));
        if operands.len() < 2 {
            return operands.pop().map_or_else(|| Self::constant(true, writer), Ok);
        }
        let equations = operands.iter_mut().flat_map(Self::take_equations).collect();
        let value = writer.and(operands.iter().map(|operand| operand.value).collect())?;
        let mut conditions = Conditions::default();
        conditions.unite(operands.into_iter().map(|operand| operand.conditions));
        Ok(Self { conditions, value, outline: Outline::Equations { negated: false, equations } })
    }

    /// The same "and", where the text has the negation of `|` or `=>`: the optimiser finds no equations in that.
    pub fn none_of(negations: Vec<Self>, writer: &mut Writer) -> Limited<Self> {
        let remaining = negations.iter().filter(|operand| !matches!(operand.outline, Outline::Constant(_))).count();
        let mut conjunction = Self::and(negations, writer)?;
        if remaining > 1 && !matches!(conjunction.outline, Outline::Constant(_)) {
            conjunction.outline = Outline::Other;
        }
        Ok(conjunction)
    }

    /// The conditions for the formula to have a truth value and be true.
    pub fn into_conditions(mut self, writer: &mut Writer) -> Conditions {
        if !matches!(self.outline, Outline::Constant(true)) {
            self.conditions.add([writer.define(self.value)]);
        }
        self.conditions
    }

    pub fn mentions(&self, variable: Id<Variable>, writer: &Writer) -> bool {
        writer.mentions(self.value).binary_search(&variable).is_ok() || self.conditions.mentions(variable)
    }

    /// The equations that the formula asserts by its form.
    pub fn take_equations(&mut self) -> Vec<Equation> {
        match &mut self.outline {
            Outline::Equations { negated: false, equations } => std::mem::take(equations),
            _ => Vec::new(),
        }
    }
}

/// Renames both sides of each equation, and drops those that then say nothing.
pub fn rename_equations(equations: &mut Vec<Equation>, rename: impl Fn(Id<Variable>) -> Id<Variable>) {
    for equation in equations.iter_mut() {
        *equation = equation.map(&rename);
    }
    equations.retain(|[left, right]| left != right);
}
