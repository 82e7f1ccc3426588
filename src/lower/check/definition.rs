//! Predicates and named sets.
//!
//! One with indices, or with a predicate for a parameter, is a *template*. Its text is checked once for each list of
//! indices and predicates that it is called with, and gives an ordinary predicate: an *instance*.

use std::mem::{replace, take};
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::binder::Bound;
use super::family::{Slot, indexed};
use super::formula::Sorted;
use super::numbers::Frame;
use super::scope::{Declared, Entity, Locals, Names};
use super::{Checker, Setting, advise, counted, fail};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Form, Node, Predicate, PredicateKind, Role, Variable};
use crate::lower::{Dialect, Lowered, Sort};
use crate::span::Span;
use crate::syntax::limits::RECURSION;
use crate::syntax::tree::{Definition, DefinitionKind, ExprId, ExprKind, Name, Parameter, Subscript};

pub struct Template {
    definition: Definition,
    span: Span,
    setting: Setting,
    /// The folder of its file, in which `import` looks.
    folder: Option<PathBuf>,
    /// What the names in its text stood for, its own included.
    names: Rc<Names>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance {
    pub template: usize,
    pub indices: Vec<i64>,
    pub predicates: Vec<Id<Predicate>>,
}

impl Checker<'_> {
    pub(super) fn definition(&mut self, definition: &Definition, span: Span) -> Lowered<()> {
        self.state.has_predicates |= self.state.setting.theory.is_none();
        let name = definition.name;
        if definition.indices.is_empty() {
            let slots = self.slots(&definition.parameters)?;
            let wanted = Vec::from_iter(slots.iter().filter_map(|slot| match slot {
                Slot::Predicate(sorts) => Some(sorts),
                _ => None,
            }));
            // With stand-ins for its predicates, a template shows its errors even if nothing calls it.
            let stand_ins = wanted.into_iter().map(|sorts| self.stand_in(name, sorts)).collect::<Lowered<Vec<_>>>()?;
            let predicate = self.predicate(definition, &slots, &stand_ins, &[], span)?;
            if stand_ins.is_empty() {
                return self.declare(name, Entity::Predicate(predicate));
            }
        }
        self.distinct(definition.indices.iter().copied())?;
        let (entity, mut names) = (Entity::Template(self.state.templates.len()), self.names_in(definition)?);
        if !definition.indices.is_empty() {
            names.insert(name.symbol, Declared { entity, span: name.span });
        }
        let (setting, folder) = (self.state.setting, self.state.folder.clone());
        let template = Template { definition: definition.clone(), span, setting, folder, names: names.into() };
        self.state.templates.push(template.into());
        self.declare(name, entity)
    }

    fn stand_in(&mut self, name: Name, sorts: &[Sort]) -> Lowered<Id<Predicate>> {
        let parameters =
            sorts.iter().map(|&sort| self.variable(name, sort, Role::Parameter)).collect::<Lowered<_>>()?;
        let body = self.proposition(Form::Truth(true), name.span);
        Ok(self.state.program.add(Predicate::new(name.span, PredicateKind::Predicate, parameters, body)))
    }

    /// The declarations of the names in a definition.
    fn names_in(&self, definition: &Definition) -> Lowered<Names> {
        let (mut pending, mut found) = (vec![definition.body], Vec::new());
        for parameter in &definition.parameters {
            pending.extend(parameter.declared.parts().into_iter().chain(parameter.restriction));
            found.extend(parameter.declared.alphabet);
        }
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            self.budget.spend(1)?;
            let kind = &self.tree[id].kind;
            match kind {
                ExprKind::Name(name) | ExprKind::Call(name, _) | ExprKind::Indexed(name, ..) => found.push(*name),
                ExprKind::Typed(name, _) => found.push(*name),
                ExprKind::Universes(names) => found.extend(names),
                ExprKind::Quantified(_, list, _) => {
                    found.extend(list.variables.iter().filter_map(|binding| binding.declared.alphabet));
                    found.extend(&list.universes);
                }
                _ => {}
            }
            // The comparisons of a chain share their middle operands.
            pending.extend(kind.children().into_iter().filter(|&child| seen.insert(child)));
        }
        Ok(found.into_iter().filter_map(|name| Some((name.symbol, self.state.scope.get(name.symbol)?))).collect())
    }

    /// Checks a definition, with these predicates for those among its parameters.
    fn predicate(
        &mut self,
        definition: &Definition,
        slots: &[Slot],
        predicates: &[Id<Predicate>],
        indices: &[i64],
        span: Span,
    ) -> Lowered<Id<Predicate>> {
        let is_macro = definition.kind == DefinitionKind::Macro;
        let is_textual = is_macro && self.state.setting.dialect == Dialect::Mona;
        let first_own = self.state.program.variables.len();
        let Bound { variables: mut parameters, guards: mut conjuncts, .. } =
            self.parameters(&definition.parameters, slots, predicates, is_macro)?;
        let mut set = None;
        if definition.kind == DefinitionKind::Set {
            let is_plain =
                |(slot, own): (&Slot, &Parameter)| own.restriction.is_none() && !matches!(slot, Slot::Universe);
            if !slots.iter().zip(&definition.parameters).all(is_plain) {
                return fail(
                    definition.name.span,
                    "the parameters of a named set have no `where`, and are no universes",
                );
            }
            let term = self.set(definition.body)?;
            let member = self.named_variable("x".into(), definition.name.span, Sort::Node, Role::Parameter)?;
            parameters.push(member);
            for &parameter in &parameters {
                self.edit(parameter).takes_default = false;
            }
            let member = self.state.program.add(Node::Variable(member));
            conjuncts.push(self.proposition(Form::Member(member, term), self.tree[definition.body].span));
            set = Some(term);
        } else {
            conjuncts.push(self.formula(definition.body)?);
        }
        let body = self.all_of(conjuncts, span);
        let kind = if is_textual { PredicateKind::Macro } else { PredicateKind::Predicate };
        let predicate = Predicate {
            name: Some(indexed(self.spelling(definition.name), indices).into()),
            written: Some(definition.body),
            mentions: take(&mut self.mentions),
            captured: self.captured(0, first_own),
            set,
            ..Predicate::new(span, kind, parameters, body)
        };
        let predicate = self.state.program.add(predicate);
        self.remember_slots(predicate, slots);
        Ok(predicate)
    }

    pub(super) fn remember_slots(&mut self, predicate: Id<Predicate>, slots: &[Slot]) {
        let is_compound =
            |slot: &Slot| matches!(slot, Slot::Values(own) if !own.ranges.is_empty() || own.alphabet.is_some());
        if slots.iter().any(is_compound) {
            let own = slots.iter().filter(|slot| !matches!(slot, Slot::Predicate(_)));
            self.state.slots.insert(predicate, own.cloned().collect());
        }
    }

    /// The variables older than `first_own` among the uses from `first_use` on.
    pub(super) fn captured(&self, first_use: usize, first_own: usize) -> Vec<Id<Variable>> {
        let used = self.locals.uses[first_use..].iter().map(|&(variable, _)| variable);
        let mut captured = Vec::from_iter(used.filter(|variable| variable.index() < first_own));
        captured.sort_unstable();
        captured.dedup();
        captured
    }

    /// The values of the indices in a call of a template.
    pub(super) fn indices_for(&mut self, template: usize, name: Name, indices: &[Subscript]) -> Lowered<Vec<i64>> {
        let (declared, word) = (&self.state.templates[template].definition.indices, self.spelling(name));
        if indices.len() != declared.len() || indices.iter().any(|index| index.last.is_some()) {
            let names = Vec::from_iter(declared.iter().map(|&own| self.spelling(own))).join(", ");
            let help = if names.is_empty() {
                "leave out the square brackets".into()
            } else {
                format!("it is declared as `{word}[{names}]`")
            };
            return advise(
                name.span,
                format!("`{word}` takes {} in square brackets", counted(declared.len(), "number")),
                help,
            );
        }
        indices.iter().map(|index| self.integer(index.first)).collect()
    }

    pub(super) fn call_template(
        &mut self,
        template: usize,
        name: Name,
        indices: &[Subscript],
        arguments: &[ExprId],
        span: Span,
    ) -> Lowered<Sorted> {
        let mut instance =
            Instance { template, indices: self.indices_for(template, name, indices)?, predicates: Vec::new() };
        let slots = self.within(&instance, name, |checker, own| checker.slots(&own.definition.parameters))?;
        let is_set = self.state.templates[template].definition.kind == DefinitionKind::Set;
        if is_set && slots.is_empty() {
            let predicate = self.instance(instance, name)?;
            return self.apply(predicate, name, arguments, span);
        }
        let (values, predicates) = self.arguments(&slots, name, arguments, span, None)?;
        instance.predicates = predicates;
        let predicate = self.instance(instance, name)?;
        Ok(self.call_with(predicate, values, span))
    }

    /// The predicate of an instance that `name` calls, which counts as a mention of it.
    pub(super) fn instance(&mut self, instance: Instance, name: Name) -> Lowered<Id<Predicate>> {
        if !self.state.instances.contains_key(&instance) {
            self.refuse_endless_recursion(&instance, name)?;
            let predicate = self.within(&instance, name, |checker, own| {
                let slots = checker.slots(&own.definition.parameters)?;
                if slots.iter().filter(|slot| matches!(slot, Slot::Predicate(_))).count() != instance.predicates.len() {
                    return fail(name.span, "this takes a predicate as an argument, and has not been given one");
                }
                checker.predicate(&own.definition, &slots, &instance.predicates, &instance.indices, own.span)
            })?;
            self.state.instances.insert(instance.clone(), predicate);
        }
        let predicate = self.state.instances[&instance];
        self.mention_predicate(predicate, name.span);
        Ok(predicate)
    }

    fn refuse_endless_recursion(&self, instance: &Instance, name: Name) -> Lowered<()> {
        let open = || {
            self.frames.iter().filter_map(|frame| if let Frame::Instance(_, own) = frame { Some(own) } else { None })
        };
        let help = "a recursion must come to an end, as in `if k = 0 then … else p[k - 1](…)`";
        self.budget.spend(self.frames.len() / 8)?;
        if open().any(|own| own == instance) {
            let own = indexed(self.spelling(name), &instance.indices);
            return advise(name.span, format!("`{own}` is defined by itself"), help);
        }
        if open().count() >= RECURSION {
            return advise(name.span, format!("this recursion is too deep: the limit is {RECURSION} levels"), help);
        }
        Ok(())
    }

    /// Runs a check at the place of a template, with the indices of an instance.
    fn within<T>(
        &mut self,
        instance: &Instance,
        name: Name,
        check: impl FnOnce(&mut Self, &Template) -> Lowered<T>,
    ) -> Lowered<T> {
        let template = self.state.templates[instance.template].clone();
        let locals = replace(&mut self.locals, Locals::within(template.names.clone()));
        let (mentions, setting) = (take(&mut self.mentions), replace(&mut self.state.setting, template.setting));
        let defaults_apply = replace(&mut self.defaults_apply, template.setting.theory.is_none());
        for (&index, &value) in template.definition.indices.iter().zip(&instance.indices) {
            self.locals.bind(index, Entity::Index(value));
        }
        self.frames.push(Frame::Instance(name, instance.clone()));
        let folder = replace(&mut self.state.folder, template.folder.clone());
        let result = check(self, &template);
        self.state.folder = folder;
        (self.locals, self.mentions, self.state.setting, self.defaults_apply) =
            (locals, mentions, setting, defaults_apply);
        result.inspect(|_| drop(self.frames.pop()))
    }

    /// Makes the instance that is called like `wins[3]`, if there is such a template.
    pub(super) fn instantiate_by_name(&mut self, text: &str) -> Lowered<()> {
        let Some((word, indices)) = text.strip_suffix(']').and_then(|rest| rest.split_once('[')) else { return Ok(()) };
        let indices: Result<Vec<i64>, _> = indices.split(',').map(|index| index.trim().parse()).collect();
        let declared = self.tree.symbol(word).and_then(|symbol| self.state.scope.get(symbol));
        if let (Some(Declared { entity: Entity::Template(template), .. }), Ok(indices)) = (declared, indices) {
            let Definition { name, indices: declared, .. } = &self.state.templates[template].definition;
            if declared.len() == indices.len() && !indices.contains(&i64::MIN) {
                self.instance(Instance { template, indices, predicates: Vec::new() }, *name)?;
            }
        }
        Ok(())
    }
}
