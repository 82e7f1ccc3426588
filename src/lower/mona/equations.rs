//! MONA's optimiser turns `ex x: x = y & F` into `F` with `y` for `x`, which has a value only if the conditions hold
//! of `y`. Where it has a choice of equations, the quantifier is read as it stands, as by `mona -o0`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pass::Pass;
use super::reading::{Outline, Reading, rename_equations};
use super::writer::Writer;
use crate::budget::Limited;
use crate::lower::arena::Id;
use crate::lower::classical::{Argument, Form, Formula, Variable};

impl Pass<'_> {
    /// Moves the conditions on `variables` to the other sides of their equations. The quantifiers of `inner` are gone.
    /// Gives the variables that had an equation for that.
    pub(super) fn substitute_equations(
        &mut self,
        variables: &[Id<Variable>],
        inner: &mut FxHashSet<Id<Variable>>,
        body: &mut Reading,
    ) -> Limited<Vec<Id<Variable>>> {
        let (mut substituted, mut links) = (Vec::new(), None);
        for &bound in variables.iter().rev() {
            inner.insert(bound);
            let Outline::Equations { negated: false, equations } = &mut body.outline else { continue };
            self.budget.spend(1 + (equations.len() + body.conditions.len()) / 8)?;
            let Some(&[left, right]) = equations.iter().find(|sides| sides.contains(&bound)) else { continue };
            let other = if left == bound { right } else { left };
            let mut has_choice = body.conditions.may_equate(bound, &self.writer);
            if !has_choice && body.conditions.mentions(bound) {
                let links = match &mut links {
                    Some(links) => links,
                    None => links.insert(Links::of(body.value, &self.writer)?),
                };
                let mentioned = self.writer.mentions(body.value);
                let is_outer = |own| mentioned.binary_search(&own).is_ok() && !inner.contains(&own);
                has_choice = links.partners(bound, is_outer, &self.writer)?.iter().any(|&partner| partner != other);
            }
            if has_choice {
                equations.retain(|sides| !sides.contains(&bound));
            } else {
                substituted.push(bound);
                body.conditions.rename(bound, other);
                rename_equations(equations, |side| if side == bound { other } else { side });
            }
        }
        Ok(substituted)
    }
}

/// The equations that the optimiser might find in a formula, also through calls and quantifiers. A parameter counts as
/// equal to all its arguments.
#[derive(Default)]
struct Links(FxHashMap<Id<Variable>, Vec<Id<Variable>>>);

impl Links {
    fn of(formula: Id<Formula>, writer: &Writer) -> Limited<Self> {
        let (mut links, mut seen, mut pending) = (Self::default(), FxHashSet::default(), vec![(formula, true)]);
        while let Some((formula, sign)) = pending.pop() {
            writer.budget.spend(1)?;
            if !writer.argument_has_equation(Argument::Boolean(formula)) || !seen.insert((formula, sign)) {
                continue;
            }
            match &writer.program[formula].form {
                Form::Not(operand) => pending.push((*operand, !sign)),
                Form::And(operands) if sign => pending.extend(operands.iter().map(|&operand| (operand, sign))),
                Form::Exists { body, .. } => pending.push((*body, sign)),
                Form::Call(definition, arguments) => {
                    let definition = &writer.program[*definition];
                    pending.push((definition.body, sign));
                    for (&parameter, &argument) in definition.parameters.iter().zip(arguments) {
                        match argument {
                            Argument::Variable(variable) => links.add([parameter, variable]),
                            Argument::Boolean(truth) => pending.extend([(truth, true), (truth, false)]),
                            Argument::Node(_) | Argument::Set(_) => {}
                        }
                    }
                }
                form => {
                    if sign && let Some(sides) = writer.sides(form) {
                        links.add(sides);
                    }
                }
            }
        }
        Ok(links)
    }

    fn add(&mut self, [left, right]: [Id<Variable>; 2]) {
        self.0.entry(left).or_default().push(right);
        self.0.entry(right).or_default().push(left);
    }

    /// The outer variables that a chain of links through other variables joins to `start`.
    fn partners(
        &self,
        start: Id<Variable>,
        is_outer: impl Fn(Id<Variable>) -> bool,
        writer: &Writer,
    ) -> Limited<Vec<Id<Variable>>> {
        let (mut partners, mut seen, mut pending) = (Vec::new(), FxHashSet::from_iter([start]), vec![start]);
        while let Some(variable) = pending.pop() {
            let linked = self.0.get(&variable).map_or(&[][..], Vec::as_slice);
            writer.budget.spend(1 + linked.len())?;
            for &next in linked.iter().filter(|&&next| seen.insert(next)) {
                if is_outer(next) { partners.push(next) } else { pending.push(next) }
            }
        }
        Ok(partners)
    }
}
