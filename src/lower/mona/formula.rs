//! Connectives and atoms.

use super::pass::{Binding, Pass};
use super::reading::{Conditions, Equation, Outline, Reading};
use super::term::Footprint;
use crate::budget::Exhausted;
use crate::lower::arena::Id;
use crate::lower::program::{Argument, Connective, Form, Order, Proposition, Variable};
use crate::lower::{Lowered, classical};
use crate::syntax::limits::NESTING;

impl Pass<'_> {
    pub(super) fn formula(&mut self, id: Id<Proposition>) -> Lowered<Reading> {
        self.depth += 1;
        if self.depth > 2 * NESTING + 2 {
            return Err(Exhausted::TOO_DEEP.into());
        }
        let Proposition { form, span } = &self.source[id];
        let outer = std::mem::replace(&mut self.writer.span, *span);
        let reading = match form {
            Form::Truth(value) => Reading::constant(*value, &mut self.writer)?,
            Form::Variable(variable) => self.truth_value(*variable)?,
            Form::Not(operand) => self.formula(*operand)?.signed(false, &mut self.writer)?,
            Form::Connective(connective, operands) => self.connective(*connective, operands)?,
            Form::Quantified { .. } => self.quantified(id)?,
            Form::Call(predicate, arguments) => self.call(*predicate, arguments)?,
            Form::Restrict(operand) => {
                Reading::new(self.restriction(*operand)?, self.writer.formula(classical::Form::Truth(true))?)
            }
            Form::Prefix(operand) => self.prefix(*operand)?,
            Form::Export(file, operand) => {
                let reading = Reading { outline: Outline::Other, ..self.formula(*operand)? };
                self.exported.extend(file.clone().map(|file| (file, (reading.clone(), *span))));
                reading
            }
            _ => self.atom(form)?,
        };
        self.budget.spend(1 + reading.conditions.len())?;
        self.writer.span = outer;
        self.depth -= 1;
        Ok(reading)
    }

    /// The conditions for a formula to have a truth value and be true.
    pub(super) fn restriction(&mut self, id: Id<Proposition>) -> Lowered<Conditions> {
        Ok(self.formula(id)?.into_conditions(&mut self.writer))
    }

    fn connective(&mut self, connective: Connective, operands: &[Id<Proposition>]) -> Lowered<Reading> {
        // `a | b` is `~(~a & ~b)`, and `a => b => c` is `~(a & b & ~c)`.
        let mut readings = Vec::with_capacity(operands.len());
        for (index, &operand) in operands.iter().enumerate() {
            let is_conclusion = connective == Connective::Implies && index + 1 == operands.len();
            let negated = connective == Connective::Or || is_conclusion;
            readings.push(self.formula(operand)?.signed(!negated, &mut self.writer)?);
        }
        let writer = &mut self.writer;
        match connective {
            Connective::And => Ok(Reading::and(readings, writer)?),
            Connective::Or | Connective::Implies => Ok(Reading::none_of(readings, writer)?.signed(false, writer)?),
            Connective::Iff => self.equivalence(readings),
        }
    }

    /// `<=>` is associative, so a long chain can be a shallow tree.
    fn equivalence(&mut self, mut readings: Vec<Reading>) -> Lowered<Reading> {
        if readings.len() == 1 {
            return Ok(readings.remove(0));
        }
        let second_half = readings.split_off(readings.len() / 2);
        let (mut left, right) = (self.equivalence(readings)?, self.equivalence(second_half)?);
        Ok(match (&left.outline, &right.outline) {
            (&Outline::Constant(sign), _) => right.signed(sign, &mut self.writer)?,
            (_, &Outline::Constant(sign)) => left.signed(sign, &mut self.writer)?,
            _ => {
                left.conditions.unite([right.conditions]);
                Reading::new(left.conditions, self.writer.formula(classical::Form::Iff([left.value, right.value]))?)
            }
        })
    }

    fn truth_value(&mut self, declared: Id<Variable>) -> Lowered<Reading> {
        let Binding { variable, conditions, term, outline, .. } = self.binding(declared).clone();
        let value = match term {
            Some(classical::Argument::Boolean(argument)) => argument,
            _ => self.writer.formula(classical::Form::Variable(variable))?,
        };
        Ok(Reading { conditions, value, outline })
    }

    fn atom(&mut self, form: &Form) -> Lowered<Reading> {
        use classical::Form as Atom;
        let mut footprint = Footprint::default();
        let seen = &mut footprint;
        let atom = match *form {
            Form::Nodes(order, left, right) => Atom::Nodes(order, self.node(left, seen)?, self.node(right, seen)?),
            Form::Member(node, set) => Atom::Member(self.node(node, seen)?, self.loose_set(set, seen)?),
            Form::Subset(small, large) => Atom::Subset(self.set(small, seen)?, self.loose_set(large, seen)?),
            Form::SetEqual(left, right) => Atom::SetEqual(self.set(left, seen)?, self.set(right, seen)?),
            Form::Finite(set) => Atom::Finite(self.set(set, seen)?),
            Form::Singleton(set) => Atom::Singleton(self.set(set, seen)?),
            Form::Accepts(ref machine, ref sets) => Atom::Accepts(machine.clone(), self.sets(sets, seen)?),
            Form::AcceptsWord(ref machine, ref sets) => {
                let sets = self.sets(sets, seen)?;
                Atom::Accepts(machine.clone(), self.with_word(sets)?)
            }
            Form::WellFormed(set) => Atom::Accepts(self.types.well_formed()?, vec![self.set(set, seen)?]),
            _ => unreachable!("the other forms are not atoms"),
        };
        let outline = match self.equation(form) {
            Some(equation) => Outline::Equations { negated: false, equations: vec![equation] },
            None => Outline::Other,
        };
        Ok(Reading { conditions: footprint.into_conditions(), value: self.writer.formula(atom)?, outline })
    }

    /// The atom, if MONA's optimiser would put one side for the other.
    fn equation(&self, form: &Form) -> Option<Equation> {
        let [left, right] = match *form {
            Form::Nodes(Order::Equal, left, right) => [left, right].map(Argument::Node),
            Form::SetEqual(left, right) => [left, right].map(Argument::Set),
            _ => return None,
        };
        let (left, right) = (self.as_variable(left)?, self.as_variable(right)?);
        let is_substituted = !self.source.keeps_equations && left.universes == right.universes;
        (is_substituted && left.variable != right.variable).then_some([left.variable, right.variable])
    }
}
