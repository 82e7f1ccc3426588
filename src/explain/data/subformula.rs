//! The normal form under the user's names, taken apart as the compiler does it.

use crate::logic::{Atom, Formula, Goal, Kind, Name, Shape, Var};

/// A formula with a name for each free variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subformula {
    pub formula: Formula,
    /// In the order of the formula's variables; all different.
    pub names: Vec<Name>,
}

/// The top of a subformula. Negations stand only before atoms and quantifiers.
pub enum Top<'a> {
    Constant(bool),
    /// Over the [parameters](Formula::parameters) of the formula.
    Atom(&'a Atom),
    Not(Subformula),
    And(Vec<Subformula>),
    Or(Vec<Subformula>),
    Iff([Subformula; 2]),
    Exists(Name, Kind, Subformula),
}

impl Subformula {
    /// A formula over the variables of `goal`.
    pub fn of(formula: Formula, goal: &Goal) -> Self {
        let mut variables: Vec<_> = goal.variables.iter().filter(|variable| formula.mentions(variable.var)).collect();
        variables.sort_by_key(|variable| variable.var);
        Self { names: variables.iter().map(|variable| variable.name.clone()).collect(), formula }
    }

    pub fn negated(&self) -> Self {
        Self { formula: !self.formula.clone(), names: self.names.clone() }
    }

    pub fn top(&self) -> Top<'_> {
        let (parameters, sign) = (self.formula.parameters(), !self.formula.is_negated());
        let name = |var: &Var| self.names[parameters.partition_point(|other| other < var)].clone();
        let part = |part: &Formula, sign| Self {
            formula: part.clone().signed(sign),
            names: part.vars().iter().map(name).collect(),
        };
        match self.formula.shape() {
            Shape::True => Top::Constant(sign),
            Shape::And(parts) if sign => Top::And(parts.iter().map(|own| part(own, true)).collect()),
            Shape::And(parts) => Top::Or(parts.iter().map(|own| part(own, false)).collect()),
            Shape::Iff([left, right]) => Top::Iff([part(left, true), part(right, sign)]),
            _ if !sign => Top::Not(self.negated()),
            Shape::Atom(atom) => Top::Atom(atom),
            Shape::Exists(var, body) => {
                let mut bound = self.formula.bound_name().map_or("X", |name| name).to_owned();
                while self.names.iter().any(|name| **name == bound) {
                    bound.push('′');
                }
                let bound = Name::from(bound);
                let names = body.vars().iter().map(|own| if own == var { bound.clone() } else { name(own) }).collect();
                Top::Exists(bound, var.kind(), Self { formula: body.clone(), names })
            }
        }
    }

    /// The positions of the variables with these names, in order.
    pub fn positions(&self, names: &[Name]) -> Vec<usize> {
        (0..self.names.len()).filter(|&position| names.contains(&self.names[position])).collect()
    }
}
