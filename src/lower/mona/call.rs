//! Calls of predicates and macros, and `let`. A body is read once for each profile of arguments that it gets.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::pass::{Binding, Exemption, Instance, Occasion, Pass, Profile, Universes};
use super::reading::{Conditions, Outline, Reading, rename_equations};
use super::term::Footprint;
use super::writer::as_variable;
use crate::budget::Limited;
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Argument, Predicate, PredicateKind, Set, Variable};
use crate::lower::{Dialect, Lowered, classical};

/// An argument that has been read.
pub struct Value {
    /// A variable exactly if the text is nothing else.
    pub term: classical::Argument,
    pub conditions: Conditions,
    outline: Outline,
    pub universes: Universes,
    exemption: Exemption,
}

impl Pass<'_> {
    pub(super) fn call(&mut self, id: Id<Predicate>, arguments: &[Argument]) -> Lowered<Reading> {
        let values = arguments.iter().map(|&argument| self.argument(argument)).collect::<Lowered<_>>()?;
        self.apply(id, values)
    }

    /// Calls a default restriction on the variable that it restricts.
    pub(super) fn call_on_variable(&mut self, id: Id<Predicate>, declared: Id<Variable>) -> Lowered<Reading> {
        let &Binding { variable, universes, .. } = self.binding(declared);
        let term = classical::Argument::Variable(variable);
        let (conditions, outline) = (Conditions::default(), Outline::Other);
        self.apply(id, vec![Value { term, conditions, outline, universes, exemption: Exemption::None }])
    }

    /// The term of a named set, with the arguments in the places of its parameters.
    pub(super) fn named_set(
        &mut self,
        id: Id<Predicate>,
        arguments: &[Argument],
        seen: &mut Footprint,
    ) -> Lowered<Id<classical::Set>> {
        let (predicate, mut bindings) = (&self.source[id], Vec::new());
        for (&parameter, &argument) in predicate.parameters.iter().zip(arguments) {
            bindings.push(match self.as_variable(argument) {
                Some(binding) => binding.clone(),
                None => {
                    let Value { term, conditions, outline, universes, exemption } = self.argument(argument)?;
                    let variable = self.fresh(parameter, false).variable;
                    Binding {
                        variable,
                        conditions,
                        universes,
                        is_variable: false,
                        term: Some(term),
                        outline,
                        exemption,
                    }
                }
            });
        }
        self.bindings.extend(predicate.parameters.iter().copied().zip(bindings));
        self.set(predicate.set.expect("only a named set is called as one"), seen)
    }

    /// What is put for a variable by a hint, whatever its conditions.
    pub(super) fn proposed_value(&mut self, argument: Argument) -> Lowered<classical::Argument> {
        Ok(self.argument(argument)?.term)
    }

    fn argument(&mut self, argument: Argument) -> Lowered<Value> {
        let (mut seen, mut outline) = (Footprint::default(), Outline::Other);
        let compound = match argument {
            Argument::Boolean(formula) => {
                let reading = self.formula(formula)?;
                seen.conditions.push(reading.conditions);
                outline = reading.outline;
                classical::Argument::Boolean(reading.value)
            }
            Argument::Node(node) => classical::Argument::Node(self.node(node, &mut seen)?),
            Argument::Set(set) => {
                let term = self.set(set, &mut seen)?;
                if self.has_universes() && self.may_lie_anywhere(set)? {
                    seen.universes = self.all_universes();
                }
                classical::Argument::Set(term)
            }
            Argument::Universe(territory) => {
                seen.universes = self.universes(&[territory]);
                classical::Argument::Set(self.writer.program.add(classical::Set::Union(Vec::new())))
            }
        };
        let (term, exemption) = match self.as_variable(argument) {
            Some(binding) => (classical::Argument::Variable(binding.variable), binding.exemption),
            None => (compound, Exemption::FromDefault),
        };
        let universes = if seen.universes == 0 { self.all_universes() } else { seen.universes };
        Ok(Value { term, conditions: seen.into_conditions(), outline, universes, exemption })
    }

    /// Whether a set can have members outside the universes of its variables and roots.
    fn may_lie_anywhere(&self, set: Id<Set>) -> Limited<bool> {
        self.budget.spend(1)?;
        let each = |sets: &[Id<Set>]| sets.iter().map(|&own| self.may_lie_anywhere(own)).collect::<Limited<Vec<_>>>();
        Ok(match self.source[set] {
            Set::Variable(_) | Set::List(_) | Set::Roots(_) | Set::Starts(_) => false,
            Set::Union(ref sets) => each(sets)?.contains(&true),
            Set::Inter(ref sets) => !each(sets)?.contains(&false),
            Set::Along(set, _) | Set::Back(set, _) => self.may_lie_anywhere(set)?,
            Set::Regular(_) | Set::Complement(_) | Set::Modal(..) | Set::Fixpoint(..) => true,
            Set::Comprehension(..) => true,
            Set::Call(named, _) => self.source[named].set.map_or(Ok(true), |term| self.may_lie_anywhere(term))?,
        })
    }

    fn profile(&self, kind: PredicateKind, parameter: Id<Variable>, value: &Value) -> Profile {
        let exemption = match value.exemption {
            // To MONA, the variables of a `let` are restricted like quantified ones.
            _ if kind == PredicateKind::Let && self.source[parameter].dialect == Dialect::Mona => Exemption::None,
            // It would make no difference, except that the body would be read once more.
            Exemption::FromDefault if !self.source.has_defaults() => Exemption::None,
            exemption => exemption,
        };
        let is_macro = kind == PredicateKind::Macro;
        let is_variable = as_variable(value.term).is_some();
        Profile {
            conditions: (is_macro && self.length.is_some()).then(|| value.conditions.clone()),
            outline: if is_macro { value.outline.clone() } else { Outline::Other },
            has_equation: is_macro && self.writer.argument_has_equation(value.term),
            universes: value.universes,
            is_variable: !is_macro || is_variable,
            term: (self.length.is_some() && (is_macro || is_variable && kind != PredicateKind::Let))
                .then_some(value.term),
            exemption,
        }
    }

    fn instance(&mut self, id: Id<Predicate>, values: &[Value]) -> Lowered<Rc<Instance>> {
        let predicate = &self.source[id];
        let profile = |(&parameter, value)| self.profile(predicate.kind, parameter, value);
        let profiles: Vec<_> = predicate.parameters.iter().zip(values).map(profile).collect();
        let captured = predicate.captured.iter().map(|&variable| self.binding(variable).clone()).collect();
        let restricting = if self.length.is_some() { self.restricting.clone() } else { Vec::new() };
        let key = Occasion { predicate: id, profiles, captured, restricting };
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        let instance = Rc::new(self.read_body(predicate, &key.profiles)?);
        // The body of a `let` may mention the variables around it, so it differs from one visit to the next.
        if predicate.kind != PredicateKind::Let {
            self.instances.insert(key, instance.clone());
        }
        Ok(instance)
    }

    fn read_body(&mut self, predicate: &Predicate, profiles: &[Profile]) -> Lowered<Instance> {
        let (mut parameters, mut parts) = (Vec::new(), Vec::new());
        for (&declared, profile) in predicate.parameters.iter().zip(profiles) {
            let Profile { universes, is_variable, term, conditions, outline, has_equation, exemption } =
                profile.clone();
            let own = self.fresh(declared, self.source[declared].header.weak).variable;
            let conditions = conditions.unwrap_or_else(|| {
                let of_arguments = Vec::from_iter((predicate.kind == PredicateKind::Macro).then_some(own));
                Conditions { of_arguments, ..Conditions::default() }
            });
            parameters.push(own);
            self.writer.stand_ins.extend((!is_variable).then_some((own, has_equation)));
            let (variable, term) = match term {
                Some(classical::Argument::Variable(argument)) => (argument, None),
                compound => (own, compound),
            };
            let binding = Binding { variable, conditions, universes, is_variable, term, outline, exemption };
            parts.extend(self.introduce(declared, binding)?);
        }
        parts.push(self.formula(predicate.body)?);
        let Reading { conditions, value, outline } = Reading::and(parts, &mut self.writer)?;
        Ok(Instance { parameters, conditions, value: self.writer.define_as(predicate.name.clone(), value), outline })
    }

    fn apply(&mut self, id: Id<Predicate>, values: Vec<Value>) -> Lowered<Reading> {
        let instance = self.instance(id, &values)?;
        let arguments: FxHashMap<_, _> = instance.parameters.iter().copied().zip(&values).collect();
        let value = self.writer.call(&instance.value)?;
        let mut body = Reading::new(instance.conditions.clone(), value);
        let of_arguments: Vec<Conditions> = if self.source[id].kind == PredicateKind::Macro {
            body.outline = instance.outline.clone();
            // An argument of a macro counts only if the text has it.
            // A predicate that was passed to it may also have the parameters of a macro around this call.
            let used = body.conditions.of_arguments.extract_if(.., |parameter| arguments.contains_key(parameter));
            used.map(|parameter| arguments[&parameter].conditions.clone()).collect()
        } else {
            let remaining;
            (body, remaining) = self.with_arguments(&self.source[id], &instance.parameters, &values, body)?;
            remaining
        };
        let term = |variable| arguments.get(&variable).map_or(classical::Argument::Variable(variable), |own| own.term);
        let mut call = self.substitute(body, term)?;
        call.conditions.unite(of_arguments);
        Ok(call)
    }

    /// The reading with `term(v)` for each variable `v`.
    fn substitute(
        &mut self,
        Reading { mut conditions, value, mut outline }: Reading,
        term: impl Fn(Id<classical::Variable>) -> classical::Argument,
    ) -> Lowered<Reading> {
        let mut substituted = Vec::new();
        for conjunct in std::mem::take(&mut conditions.conjuncts) {
            substituted.push(self.writer.substitute(&conjunct, &term)?);
        }
        conditions.add(substituted);
        if let Outline::Equations { equations, .. } = &mut outline {
            rename_equations(equations, |side| as_variable(term(side)).unwrap_or(side));
        }
        let value = self.writer.define(value);
        Ok(Reading { conditions, value: self.writer.call_with(&value, &term)?, outline })
    }
}
