//! Quantifiers and restrictions.
//!
//! To MONA, "exists x" is true if the body is true for some x, else false if it is false for some x, else without a
//! value. So where `C` are the conditions that mention x, it is defined by `ex x: C`, and its value is
//! `ex x: C & body`.

use super::reading::{Conditions, Outline, Reading};
use super::term::Context;
use super::{Binding, Exemption, Translator, Universes};
use crate::logic::{Formula, Kind, SetTerm, Term, Var};
use crate::lower::program::{Form, Id, Proposition, Role, Variable};
use crate::lower::{Dialect, Lowered};

/// Consecutive quantifiers of one kind, as "exists" around a body that is negated if they are universal.
pub struct Block {
    pub variables: Vec<Id<Variable>>,
    pub vars: Vec<Var>,
    /// The values that the variables range over, whatever the dialect.
    pub domain: Vec<Formula>,
    pub body: Reading,
}

impl Translator<'_> {
    pub(super) fn quantified(&mut self, id: Id<Proposition>) -> Lowered<Reading> {
        let (universal, block) = self.block(id)?;
        Ok(self.exists(block)?.signed(!universal))
    }

    /// The block that starts at `id`, and whether it is universal.
    pub(super) fn block(&mut self, mut id: Id<Proposition>) -> Lowered<(bool, Block)> {
        let program = self.program;
        let is_universal = matches!(program[id].form, Form::Quantified { universal: true, .. });
        let (mut all, mut vars, mut domain, mut unrestricted) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        while let Form::Quantified { universal, variables, body } = &program[id].form
            && *universal == is_universal
        {
            for &variable in variables {
                let binding = self.fresh(&program[variable], program[variable].header.weak);
                let (var, own) = (binding.var, domain.len());
                self.introduce(variable, binding, &mut domain)?;
                let stated = domain[own..].iter().chain(self.binding(variable).conditions.formulas());
                if var.kind() == Kind::Set && !stated.into_iter().any(|formula| formula.restricts(var)) {
                    unrestricted.push((var, program[variable].span));
                }
                all.push(variable);
                vars.push(var);
            }
            id = *body;
        }
        let mut body = self.formula(id)?.signed(!is_universal);
        let is_free = |&(var, _): &(Var, _)| body.value.mentions(var) && !body.value.restricts(var);
        self.unrestricted = unrestricted.into_iter().find(is_free).map(|entry| entry.1).or(self.unrestricted);
        self.substitute_equations(&vars, &mut body)?;
        Ok((is_universal, Block { variables: all, vars, domain, body }))
    }

    /// Binds a variable. Its restriction becomes its conditions in MONA's reading, and else joins `domain`.
    pub(super) fn introduce(
        &mut self,
        id: Id<Variable>,
        mut binding: Binding,
        domain: &mut Vec<Formula>,
    ) -> Lowered<()> {
        let (program, var, universes) = (self.program, binding.var, binding.universes);
        let (variable, mona) = (&program[id], program[id].dialect == Dialect::Mona);
        let exemption = if mona { binding.exemption } else { Exemption::None };
        let inside = if mona { Exemption::All } else { exemption };
        self.bindings[id.index()] = Some(Binding { exemption: inside, ..binding.clone() });
        if variable.role != Role::Parameter && variable.role != Role::Universe {
            domain.push(self.in_universes(var, universes)?);
            if let Some(all) =
                program.positions.filter(|_| variable.header.bounded && variable.dialect == Dialect::Classical)
            {
                domain.push(self.within(var, SetTerm::Var(self.binding(all).var))?);
            }
        }
        if let Some(bound) = variable.bound {
            let context = &mut Context::default();
            let set = self.set(bound, context)?;
            let within = self.within(var, set)?;
            domain.push(self.close(context, within)?);
        }
        let default = program.default_for(variable.sort).filter(|_| variable.takes_default);
        let conditions = match (variable.restriction, default, exemption) {
            (Some(restriction), _, Exemption::None | Exemption::Default) => self.restriction(restriction)?,
            (None, Some(default), Exemption::None) => {
                let reading = self.call_on_variable(default, id)?;
                self.holds(reading)?
            }
            _ => Conditions::default(),
        };
        if mona && variable.role != Role::Global {
            binding.conditions.extend(conditions);
        } else {
            domain.extend(conditions);
        }
        self.bindings[id.index()] = Some(binding);
        Ok(())
    }

    pub(super) fn in_universes(&mut self, var: Var, universes: Universes) -> Lowered<Formula> {
        if self.program.universes.iter().all(Vec::is_empty) {
            return Ok(Formula::constant(true));
        }
        let roots = self.roots(universes);
        self.of_all_nodes(var, |builder, node| {
            let cases =
                roots.into_iter().map(|root| builder.prefix(root, node.clone())).collect::<Result<Vec<_>, _>>()?;
            Ok(builder.or(cases)?)
        })
    }

    /// MONA turns `ex x: x = y & F` into `F` with `y` for `x`, which has a value only if the conditions hold of `y`.
    fn substitute_equations(&mut self, vars: &[Var], body: &mut Reading) -> Lowered<()> {
        let mut pairs = body.take_equations();
        for &var in vars.iter().rev() {
            if pairs.is_empty() {
                break;
            }
            self.budget.spend(1 + pairs.len() / 8)?;
            let Some(other) =
                pairs.iter().find(|pair| pair.contains(&var)).map(|pair| pair[usize::from(pair[0] == var)])
            else {
                continue;
            };
            for condition in body.defined.take_mentioning(&[var]) {
                body.defined.extend([self.builder.substitute(&condition, var, &Term::var(other))?]);
            }
            pairs.iter_mut().flatten().filter(|side| **side == var).for_each(|side| *side = other);
            pairs.retain(|pair| pair[0] != pair[1]);
        }
        if let Outline::Equations { negated: false, pairs: left } = &mut body.outline {
            *left = pairs;
        }
        Ok(())
    }

    pub(super) fn exists(&mut self, mut block: Block) -> Lowered<Reading> {
        self.lengthen(&mut block)?;
        let Block { vars, mut domain, body: Reading { mut defined, value, outline }, .. } = block;
        let own = defined.take_mentioning(&vars);
        let restricted = !own.is_empty();
        domain.extend(own);
        if restricted {
            defined.extend(self.satisfiable(&vars, &domain)?);
        }
        let body = self.builder.and(domain.into_iter().chain([value]))?;
        let value = self.builder.exists(&vars, body)?;
        let outline = match outline {
            Outline::Constant(constant) if value.as_constant() != Some(constant) => Outline::Other,
            outline => outline,
        };
        Ok(Reading { defined, value, outline })
    }

    /// The conditions for some values of `vars` to satisfy `conjuncts`.
    pub(super) fn satisfiable(&mut self, vars: &[Var], conjuncts: &[Formula]) -> Lowered<Conditions> {
        let all = self.builder.and(conjuncts.iter().cloned())?;
        let some = self.builder.exists(vars, all)?;
        Ok(self.builder.flatten(some, |_| true)?.into_iter().collect())
    }
}
