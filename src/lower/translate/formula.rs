//! Connectives and atoms.

use super::Translator;
use super::reading::{Conditions, Outline, Reading};
use super::term::Context;
use crate::budget::Exhausted;
use crate::logic::{Formula, Var};
use crate::lower::Lowered;
use crate::lower::program::{Argument, Connective, Form, Id, Order, Proposition};
use crate::syntax::limits::NESTING;

impl Translator<'_> {
    pub(super) fn formula(&mut self, id: Id<Proposition>) -> Lowered<Reading> {
        self.depth += 1;
        if self.depth > 2 * NESTING + 2 {
            return Err(
                Exhausted::Size("with its predicates expanded, the formula is nested more than 20,000 deep").into()
            );
        }
        let Proposition { form, span } = &self.program[id];
        let outer = self.builder.set_origin(Some(*span));
        let reading = match form {
            Form::Truth(value) => Reading::constant(*value),
            Form::Not(operand) => !self.formula(*operand)?,
            Form::Connective(connective, operands) => self.connective(*connective, operands)?,
            Form::Quantified { .. } => self.quantified(id)?,
            Form::Call(predicate, arguments) => self.call(*predicate, arguments, true)?,
            Form::Let(body, arguments) => self.call(*body, arguments, false)?,
            Form::Restrict(operand) => Reading::new(self.restriction(*operand)?, Formula::constant(true)),
            Form::Prefix(operand) => self.prefix(*operand)?,
            _ => self.atom(form)?,
        };
        self.budget.spend(1 + reading.defined.formulas().len())?;
        self.builder.set_origin(outer);
        self.depth -= 1;
        Ok(reading)
    }

    /// The conditions for a formula to have a truth value and be true.
    pub(super) fn restriction(&mut self, id: Id<Proposition>) -> Lowered<Conditions> {
        let reading = self.formula(id)?;
        self.holds(reading)
    }

    pub(super) fn holds(&mut self, Reading { mut defined, value, .. }: Reading) -> Lowered<Conditions> {
        defined.extend(self.builder.flatten(value, |_| true)?);
        Ok(defined)
    }

    fn connective(&mut self, connective: Connective, operands: &[Id<Proposition>]) -> Lowered<Reading> {
        let mut readings = Vec::with_capacity(operands.len());
        for (index, &operand) in operands.iter().enumerate() {
            let negated =
                connective == Connective::Or || connective == Connective::Implies && index + 1 == operands.len();
            readings.push(self.formula(operand)?.signed(!negated));
        }
        if connective == Connective::Iff {
            return self.equivalence(readings);
        }
        if readings.iter().any(|reading| matches!(reading.outline, Outline::Constant(false))) {
            return Ok(Reading::constant(connective != Connective::And));
        }
        readings.retain(|reading| !matches!(reading.outline, Outline::Constant(true)));
        let conjunction = match readings.len() {
            0 | 1 => readings.pop().unwrap_or_else(|| Reading::constant(true)),
            _ => {
                let pairs = readings.iter_mut().flat_map(Reading::take_equations).collect();
                let outline = if connective == Connective::And {
                    Outline::Equations { negated: false, pairs }
                } else {
                    Outline::Other
                };
                let value = self.builder.and(readings.iter().map(|reading| reading.value.clone()))?;
                Reading { defined: readings.into_iter().flat_map(|reading| reading.defined).collect(), value, outline }
            }
        };
        Ok(conjunction.signed(connective == Connective::And))
    }

    /// `<=>` is associative, so a long chain can be a shallow tree.
    fn equivalence(&mut self, mut readings: Vec<Reading>) -> Lowered<Reading> {
        if readings.len() == 1 {
            return Ok(readings.remove(0));
        }
        let right = readings.split_off(readings.len() / 2);
        let (mut left, right) = (self.equivalence(readings)?, self.equivalence(right)?);
        Ok(match (&left.outline, &right.outline) {
            (&Outline::Constant(sign), _) => right.signed(sign),
            (_, &Outline::Constant(sign)) => left.signed(sign),
            _ => {
                left.defined.extend(right.defined);
                Reading::new(left.defined, self.builder.iff(left.value, right.value)?)
            }
        })
    }

    fn atom(&mut self, form: &Form) -> Lowered<Reading> {
        let context = &mut Context::default();
        let value = match *form {
            Form::Variable(variable) => {
                let var = self.occurrence(variable, context);
                self.builder.bool_var(var)?
            }
            Form::Nodes(order, left, right) => {
                let (left, right) = (self.node(left, context)?, self.node(right, context)?);
                match order {
                    Order::Equal => self.builder.equal(left, right)?,
                    Order::Prefix => self.builder.prefix(left, right)?,
                    Order::ProperPrefix => self.builder.proper_prefix(left, right)?,
                }
            }
            Form::Member(node, set) => {
                let (node, set) = (self.node(node, context)?, self.set(set, context)?);
                self.builder.member(node, &set)?
            }
            Form::Subset(left, right) | Form::SetEqual(left, right) => {
                let (left, right) = (self.set(left, context)?, self.set(right, context)?);
                if matches!(form, Form::Subset(..)) {
                    self.builder.subset(left, right)?
                } else {
                    self.builder.set_equal(left, right)?
                }
            }
            Form::Finite(set) | Form::Singleton(set) => {
                let set = self.set(set, context)?;
                if matches!(form, Form::Finite(_)) { self.builder.finite(set)? } else { self.builder.singleton(set)? }
            }
            Form::Accepts(ref machine, ref sets) => {
                let sets = sets.iter().map(|&set| self.set(set, context)).collect::<Lowered<_>>()?;
                self.builder.accepts(machine.clone(), sets)?
            }
            _ => unreachable!("the other forms are not atoms"),
        };
        let outline =
            self.equation(form).map_or(Outline::Other, |pair| Outline::Equations { negated: false, pairs: vec![pair] });
        Ok(Reading {
            value: self.close(context, value)?,
            defined: std::mem::take(&mut context.defined).into_iter().collect(),
            outline,
        })
    }

    /// The two variables of `x = y` or `X = Y`.
    fn equation(&self, form: &Form) -> Option<[Var; 2]> {
        let sides = match *form {
            Form::Nodes(Order::Equal, left, right) => [Argument::Node(left), Argument::Node(right)],
            Form::SetEqual(left, right) => [Argument::Set(left), Argument::Set(right)],
            _ => return None,
        };
        Some([self.as_variable(sides[0])?.var, self.as_variable(sides[1])?.var]).filter(|pair| pair[0] != pair[1])
    }
}
