//! Calls of predicates and macros, and `let`. A body is translated once, and each call renames or substitutes.

use std::rc::Rc;

use super::quantifier::Block;
use super::reading::{Conditions, Outline, Reading};
use super::term::Context;
use super::{Binding, Exemption, Translator, Universes};
use crate::logic::{Formula, Kind, SetTerm, Term, Var};
use crate::lower::Lowered;
use crate::lower::program::{Argument, Form, Id, Node, Predicate, Set, Variable};
use crate::span::Span;

/// What the translation of a body has to know about an argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    universes: Universes,
    /// Whether all the sets among the arguments are finite.
    finite: bool,
    /// False only for a compound argument of a macro.
    is_variable: bool,
    /// The variable itself, in a program with `prefix`: that has to know which parameters are the same set.
    alias: Option<Var>,
    exemption: Exemption,
}

/// A translated body.
pub struct Instance {
    parameters: Vec<Var>,
    /// For a macro, the Boolean variables that stand among the conditions for those of the arguments.
    markers: Vec<Var>,
    body: Reading,
    unrestricted: Option<Span>,
}

/// A translated argument.
struct Value {
    term: Term,
    defined: Vec<Formula>,
    universes: Universes,
    /// The variable, if the text is nothing else.
    variable: Option<Var>,
    exemption: Exemption,
}

impl Translator<'_> {
    /// A body that is `closed` mentions no bound variable from outside, so it means the same at every call.
    pub(super) fn call(&mut self, id: Id<Predicate>, arguments: &[Argument], closed: bool) -> Lowered<Reading> {
        let mut context = Context::default();
        let values = arguments.iter().map(|&argument| self.argument(argument, &mut context)).collect::<Lowered<_>>()?;
        self.apply(id, values, &context, closed)
    }

    pub(super) fn call_on_variable(&mut self, id: Id<Predicate>, variable: Id<Variable>) -> Lowered<Reading> {
        let &Binding { var, universes, .. } = self.binding(variable);
        let value = Value {
            term: Term::var(var),
            defined: Vec::new(),
            universes,
            variable: Some(var),
            exemption: Exemption::None,
        };
        self.apply(id, vec![value], &Context::default(), true)
    }

    pub(super) fn is_marker(&self, condition: &Formula) -> bool {
        condition.vars().first().is_some_and(|var| self.markers.contains(var))
    }

    pub(super) fn as_variable(&self, argument: Argument) -> Option<&Binding> {
        let variable = match argument {
            Argument::Boolean(id) => {
                if let Form::Variable(variable) = self.program[id].form {
                    variable
                } else {
                    return None;
                }
            }
            Argument::Node(id) => {
                if let Node::Variable(variable) = self.program[id] {
                    variable
                } else {
                    return None;
                }
            }
            Argument::Set(id) => {
                if let Set::Variable(variable) = self.program[id] {
                    variable
                } else {
                    return None;
                }
            }
            Argument::Universe(_) => return None,
        };
        Some(self.binding(variable)).filter(|binding| binding.is_variable)
    }

    fn argument(&mut self, argument: Argument, context: &mut Context) -> Lowered<Value> {
        let term = match argument {
            Argument::Boolean(formula) => {
                let reading = self.formula(formula)?;
                context.defined.extend(reading.defined);
                Term::Bool(reading.value)
            }
            Argument::Node(node) => Term::Node(self.node(node, context)?),
            Argument::Set(set) => Term::Set(self.set(set, context)?),
            Argument::Universe(territory) => {
                context.universes = self.universes(&[territory]);
                Term::Set(SetTerm::Empty)
            }
        };
        let universes =
            Some(std::mem::take(&mut context.universes)).filter(|&some| some != 0).unwrap_or(self.all_universes());
        let binding = self.as_variable(argument);
        Ok(Value {
            term,
            defined: std::mem::take(&mut context.defined),
            universes,
            variable: binding.map(|binding| binding.var),
            exemption: binding.map_or(Exemption::Default, |binding| binding.exemption),
        })
    }

    fn instance(&mut self, id: Id<Predicate>, values: &[Value], closed: bool) -> Lowered<Rc<Instance>> {
        let (textual, has_defaults) = (self.program[id].textual, self.program.defaults.iter().any(Option::is_some));
        let finite = values.iter().all(|value| !matches!(&value.term, Term::Set(set) if !set.is_finite()));
        let slot = |value: &Value| Slot {
            universes: value.universes,
            finite,
            is_variable: !textual || value.variable.is_some(),
            alias: self.length.and(value.variable),
            exemption: if closed && (has_defaults || value.exemption == Exemption::All) {
                value.exemption
            } else {
                Exemption::None
            },
        };
        let key = (id.index(), values.iter().map(slot).collect::<Vec<_>>());
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        let instance = Rc::new(self.translate_body(&self.program[id], &key.1)?);
        if closed {
            self.instances.insert(key, instance.clone());
        }
        Ok(instance)
    }

    fn translate_body(&mut self, predicate: &Predicate, slots: &[Slot]) -> Lowered<Instance> {
        let outer = self.unrestricted.take();
        let (mut parameters, mut markers, mut required) = (Vec::new(), Vec::new(), Vec::new());
        for (&parameter, slot) in predicate.parameters.iter().zip(slots) {
            let mut binding = self.fresh(&self.program[parameter], slot.finite);
            (binding.universes, binding.is_variable, binding.exemption) =
                (slot.universes, slot.is_variable, slot.exemption);
            binding.var = slot.alias.unwrap_or(binding.var);
            if predicate.textual {
                let marker = self.builder.variable(Kind::Bool, "defined");
                binding.conditions.extend([self.builder.bool_var(marker)?]);
                markers.push(marker);
                self.markers.insert(marker);
            }
            parameters.push(binding.var);
            self.introduce(parameter, binding, &mut required)?;
        }
        let mut body = self.formula(predicate.body)?;
        if !required.is_empty() {
            body = Reading::new(body.defined, self.builder.and(required.into_iter().chain([body.value]))?);
        }
        Ok(Instance { parameters, markers, body, unrestricted: std::mem::replace(&mut self.unrestricted, outer) })
    }

    fn apply(
        &mut self,
        id: Id<Predicate>,
        mut values: Vec<Value>,
        context: &Context,
        closed: bool,
    ) -> Lowered<Reading> {
        let instance = self.instance(id, &values, closed)?;
        self.unrestricted = self.unrestricted.or(instance.unrestricted);
        let (parameters, mut body) = (&instance.parameters, instance.body.clone());
        let mut of_arguments = Vec::new();
        if self.program[id].textual {
            // An argument of a macro counts only if the text has it, and that is where its marker is a condition.
            let used = body.defined.take_mentioning(&instance.markers);
            for marker in used.iter().flat_map(Formula::vars) {
                if let Ok(index) = instance.markers.binary_search(marker) {
                    of_arguments.append(&mut values[index].defined);
                }
            }
            rename_equations(&mut body.outline, parameters, &values);
        } else {
            of_arguments.extend(values.iter_mut().flat_map(|value| std::mem::take(&mut value.defined)));
            body = self.define_compound(parameters, &values, body)?;
        }
        let mut put = |formula: &Formula| {
            self.budget.spend(values.len())?;
            let formula =
                self.builder.apply(formula, parameters, values.iter().map(|value| value.term.clone()).collect())?;
            self.close(context, formula)
        };
        let mut defined = body.defined.formulas().iter().map(&mut put).collect::<Lowered<Conditions>>()?;
        defined.extend(of_arguments);
        Ok(Reading { defined, value: put(&body.value)?, outline: body.outline })
    }

    /// MONA reads `p(t)` with a compound `t` as `ex y: y = t & p(y)`. If `t` breaks the conditions on `y` and another
    /// value meets them, that is false rather than without a value.
    fn define_compound(&mut self, parameters: &[Var], values: &[Value], mut body: Reading) -> Lowered<Reading> {
        let compound = || parameters.iter().zip(values).filter(|(_, value)| value.variable.is_none());
        let vars: Vec<_> = compound().map(|(&parameter, _)| parameter).collect();
        body.outline = Outline::Other;
        if self.depends_on_length(&body) && !vars.is_empty() {
            let equations = compound().map(|(&parameter, value)| self.builder.equation(parameter, value.term.clone()));
            let parts = equations.collect::<Result<Vec<_>, _>>()?;
            body.value = self.builder.and(parts.into_iter().chain([body.value]))?;
            return self.exists(Block { variables: Vec::new(), vars, domain: Vec::new(), body });
        }
        let own = body.defined.take_mentioning(&vars);
        if !own.is_empty() {
            let mut possible = own.clone();
            for (&parameter, value) in compound() {
                possible.push(self.in_universes(parameter, value.universes)?);
            }
            body.defined.extend(self.satisfiable(&vars, &possible)?);
            body.value = self.builder.and(own.into_iter().chain([body.value]))?;
        }
        Ok(body)
    }
}

fn rename_equations(outline: &mut Outline, parameters: &[Var], values: &[Value]) {
    if let Outline::Equations { pairs, .. } = outline {
        for side in pairs.iter_mut().flatten() {
            let argument =
                parameters.iter().position(|parameter| parameter == side).and_then(|index| values[index].variable);
            *side = argument.unwrap_or(*side);
        }
        pairs.retain(|pair| pair[0] != pair[1]);
    }
}
