//! Whatever introduces variables: lists of bindings, parameters and `let`.

use rustc_hash::FxHashSet;

use super::family::{Shape, Slot};
use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::logic;
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Form, Mention, Predicate, PredicateKind, Proposition, Role, Territory, Variable};
use crate::lower::{Dialect, Lowered, Sort};
use crate::span::Span;
use crate::syntax::limits::VARIABLES;
use crate::syntax::tree::{Binding, Bindings, Declarator, ExprId, Name, Parameter, ParameterKind, Range};

/// What a list of bindings has brought into scope.
#[derive(Default)]
pub struct Bound {
    /// For each name.
    pub entities: Vec<Entity>,
    pub variables: Vec<Id<Variable>>,
    /// What the list asks beyond the restrictions and the bounds of the variables.
    pub guards: Vec<Id<Proposition>>,
}

impl Checker<'_> {
    /// A new variable that is not yet in scope.
    pub(super) fn variable(&mut self, name: Name, sort: Sort, role: Role) -> Lowered<Id<Variable>> {
        self.named_variable(self.spelling(name).into(), name.span, sort, role)
    }

    pub(super) fn named_variable(
        &mut self,
        name: logic::Name,
        span: Span,
        sort: Sort,
        role: Role,
    ) -> Lowered<Id<Variable>> {
        let setting = self.state.setting;
        self.add_variable(Variable {
            name,
            span,
            sort,
            role,
            header: setting.header,
            dialect: setting.dialect,
            unit: setting.unit,
            theory: setting.theory,
            restriction: None,
            companions: Vec::new(),
            has_guard: false,
            bound: None,
            // Classically a predicate and a `let` only abbreviate, so they add no restriction of their own.
            takes_default: self.defaults_apply && (role != Role::Parameter || setting.dialect == Dialect::Mona),
            territory: Vec::new(),
            mentions: Vec::new(),
            labelling: None,
            hint: None,
        })
    }

    pub(super) fn add_variable(&mut self, variable: Variable) -> Lowered<Id<Variable>> {
        if self.state.program.variables.len() >= VARIABLES {
            return fail(variable.span, format!("too many variables: the limit is {VARIABLES}"));
        }
        self.budget.spend(1)?;
        self.state.has_conditions |= variable.dialect == Dialect::Mona;
        Ok(self.state.program.add(variable))
    }

    pub(super) fn edit(&mut self, variable: Id<Variable>) -> &mut Variable {
        &mut self.state.program.variables[variable.index()]
    }

    /// An upper-case initial means a set.
    fn sort_by_initial(&self, name: Name) -> Sort {
        if self.spelling(name).starts_with(char::is_uppercase) { Sort::Set } else { Sort::Node }
    }

    pub(super) fn distinct(&self, names: impl IntoIterator<Item = Name>) -> Lowered<()> {
        let mut seen = FxHashSet::default();
        match names.into_iter().find(|name| !seen.insert(name.symbol)) {
            Some(name) => fail(name.span, format!("`{}` stands twice in this list", self.spelling(name))),
            None => Ok(()),
        }
    }

    fn declared_shape(&mut self, declared: &Declarator, sort: Option<Sort>, alphabet: Option<usize>) -> Lowered<Shape> {
        if alphabet.is_some() && sort.is_some_and(|sort| sort != Sort::Set) {
            return advise(
                declared.name.span,
                "a labelling is a variable of the second order",
                "write `var2`, `ex2` or `all2`",
            );
        }
        self.shape(declared, sort.unwrap_or_else(|| self.sort_by_initial(declared.name)), alphabet)
    }

    /// Brings a list of names into scope, each of the sort that its position has, if it has one. The restriction of
    /// each may mention those before it.
    pub(super) fn bindings(
        &mut self,
        sort_at: impl Fn(usize) -> Option<Sort>,
        list: &Bindings,
        role: Role,
    ) -> Lowered<Bound> {
        self.distinct(list.names())?;
        let territory = list.universes.iter().map(|&name| self.territory(name)).collect::<Lowered<Vec<_>>>()?;
        self.state.program.keeps_equations |=
            !territory.is_sorted_by(|a, b| matches!((a, b), (Territory::Universe(a), Territory::Universe(b)) if a < b));
        let is_bare = |binding: &Binding| matches!(binding.range, Range::All);
        let alphabets =
            self.alphabets_of(&Vec::from_iter(list.variables.iter().map(|own| (&own.declared, is_bare(own)))))?;
        let (mut bound, mut unbounded) = (Bound::default(), 0);
        for (position, (binding, alphabet)) in list.variables.iter().zip(alphabets).enumerate() {
            let shape = self.declared_shape(&binding.declared, sort_at(position), alphabet)?;
            let entity = self.entity(binding.declared.name, &shape, role)?;
            let own = self.variables_in(entity);
            self.budget.spend(territory.len() * own.len())?;
            for &variable in &own {
                self.edit(variable).territory = territory.clone();
            }
            bound.entities.push(entity);
            if !matches!(binding.range, Range::All | Range::Where(_)) {
                let guards =
                    self.bound(&list.variables[unbounded..=position], &bound.entities[unbounded..], &shape, role)?;
                bound.guards.extend(guards);
            }
            self.locals.bind(binding.declared.name, entity);
            if let Range::Where(restriction) = binding.range {
                bound.guards.extend(self.restrict(entity, restriction, role)?);
            }
            if role == Role::Global {
                self.tie_together(&own);
            }
            bound.variables.extend(own);
            unbounded = if is_bare(binding) && alphabet.is_none() { unbounded } else { position + 1 };
        }
        Ok(bound)
    }

    /// Gives the restriction of a name to its last variable, or gives it back as a guard: if there is no variable, and
    /// for a family or a labelling in MONA's reading, where a restriction counts only where its own variable occurs.
    fn restrict(&mut self, entity: Entity, restriction: ExprId, role: Role) -> Lowered<Option<Id<Proposition>>> {
        let (restriction, variables) = (self.formula(restriction)?, self.variables_in(entity));
        let is_guard = !matches!(entity, Entity::Variable(_))
            && role != Role::Global
            && self.state.setting.dialect == Dialect::Mona;
        for &variable in &variables {
            let own = self.edit(variable);
            own.has_guard = is_guard;
            own.takes_default &= is_guard && role == Role::Quantified;
        }
        let Some((&last, others)) = variables.split_last().filter(|_| !is_guard) else { return Ok(Some(restriction)) };
        self.edit(last).restriction = Some(restriction);
        self.edit(last).companions = others.to_vec();
        Ok(None)
    }

    /// A goal that has one free variable of a name has them all, and what their restriction mentions.
    fn tie_together(&mut self, variables: &[Id<Variable>]) {
        let Some((&last, others)) = variables.split_last() else {
            // The restriction of an empty family is an assertion, which every goal has.
            return self.state.program.common.append(&mut self.mentions);
        };
        self.mentions.extend(others.iter().copied().map(Mention::Global));
        self.edit(last).mentions = std::mem::take(&mut self.mentions);
        for &variable in others {
            self.edit(variable).mentions = vec![Mention::Global(last)];
        }
    }

    /// In `x, y in X` the set bounds both, and so does the term in `x, y > z`. It lies outside the scope of all the
    /// variables that it bounds, of which the last is not yet in scope and has this shape.
    fn bound(
        &mut self,
        list: &[Binding],
        entities: &[Entity],
        shape: &Shape,
        role: Role,
    ) -> Lowered<Vec<Id<Proposition>>> {
        let (earlier, last) = (list.len() - 1, &list[list.len() - 1]);
        let (span, is_open) = (last.declared.name.span, role != Role::Global && shape.alphabet.is_none());
        let term = match last.range {
            Range::Within(sort, term) if is_open && sort == shape.sort => term,
            Range::Related(_, term) if is_open => term,
            _ => {
                let help = "write `x in X`, `Y sub X` or `y > x` after a quantifier, and `where` anywhere else";
                return advise(span, "this variable cannot be bounded in this way", help);
            }
        };
        self.locals.unbind(earlier);
        let found = self.expression(term)?;
        for (binding, &entity) in list.iter().zip(entities).take(earlier) {
            self.locals.bind(binding.declared.name, entity);
        }
        let mut guards = Vec::new();
        for variable in Vec::from_iter(entities.iter().flat_map(|&entity| self.variables_in(entity))) {
            if self.state.program[variable].sort != shape.sort {
                return advise(
                    span,
                    "it is unclear which variables this bounds",
                    "give the sets a quantifier of their own",
                );
            }
            if let Range::Related(relation, _) = last.range {
                let own = self.value_of(Entity::Variable(variable), span)?;
                let span = Span { end: self.tree[term].span.end, ..span };
                let form = self.relate(relation, [(own, term), (found, term)], span)?;
                guards.push(self.proposition(form, span));
            } else {
                self.edit(variable).bound = Some(self.as_set(found, term)?);
            }
        }
        Ok(guards)
    }

    /// What each parameter takes.
    pub(super) fn slots(&mut self, list: &[Parameter]) -> Lowered<Vec<Slot>> {
        let (mut kinds, mut kind) = (Vec::new(), None::<&ParameterKind>);
        for parameter in list {
            kind = parameter.kind.as_ref().or(kind.filter(|kind| !matches!(kind, ParameterKind::Predicate(_))));
            // A labelling needs no `var2`, whatever stands before it.
            kinds.push(kind.filter(|_| parameter.kind.is_some() || parameter.declared.alphabet.is_none()));
        }
        let may_be_set =
            |kind: Option<&ParameterKind>| kind.is_none_or(|kind| *kind == ParameterKind::Variable(Sort::Set));
        let is_open = |position: usize| {
            let is_continued = list.get(position + 1).is_some_and(|next| next.kind.is_none());
            may_be_set(kinds[position]) && list[position].restriction.is_none() && is_continued
        };
        let alphabets =
            self.alphabets_of(&Vec::from_iter((0..list.len()).map(|own| (&list[own].declared, is_open(own)))))?;
        let mut slots = Vec::new();
        for ((parameter, kind), alphabet) in list.iter().zip(kinds).zip(alphabets) {
            slots.push(match kind {
                Some(ParameterKind::Universe) => Slot::Universe,
                Some(ParameterKind::Predicate(sorts)) => Slot::Predicate(sorts.clone()),
                Some(&ParameterKind::Variable(sort)) => {
                    Slot::Values(self.declared_shape(&parameter.declared, Some(sort), alphabet)?)
                }
                None => Slot::Values(self.declared_shape(&parameter.declared, None, alphabet)?),
            });
        }
        Ok(slots)
    }

    /// Brings parameters into scope.
    pub(super) fn parameters(
        &mut self,
        list: &[Parameter],
        slots: &[Slot],
        mut predicates: &[Id<Predicate>],
        of_macro: bool,
    ) -> Lowered<Bound> {
        let mona = self.state.setting.dialect == Dialect::Mona;
        if !mona {
            self.distinct(list.iter().map(|parameter| parameter.declared.name))?;
        }
        let Bound { mut entities, mut variables, mut guards } = Bound::default();
        for (Parameter { declared, restriction, .. }, slot) in list.iter().zip(slots) {
            let entity = match slot {
                Slot::Values(shape) => self.entity(declared.name, shape, Role::Parameter)?,
                Slot::Universe => Entity::Variable(self.variable(declared.name, Sort::Set, Role::Universe)?),
                Slot::Predicate(_) => Entity::Predicate(*predicates.split_off_first().expect("each has been given")),
            };
            self.locals.bind(declared.name, entity);
            let own = self.variables_in(entity);
            let guard =
                restriction.map(|restriction| self.restrict(entity, restriction, Role::Parameter)).transpose()?;
            // MONA puts the arguments of a macro in its text, so its parameters have no restrictions.
            if of_macro && mona || matches!(slot, Slot::Universe) {
                for &variable in &own {
                    (self.edit(variable).restriction, self.edit(variable).takes_default) = (None, false);
                }
            } else {
                guards.extend(guard.flatten());
            }
            entities.push(entity);
            variables.extend(own);
        }
        Ok(Bound { entities, variables, guards })
    }

    /// The definitions do not see one another.
    pub(super) fn let_in(
        &mut self,
        sort: Sort,
        definitions: &[(Name, ExprId)],
        body: ExprId,
        span: Span,
    ) -> Lowered<Form> {
        if sort == Sort::Boolean && self.state.setting.dialect == Dialect::Mona {
            self.note(span, "`let0` means what it says here, while MONA 1.4 takes every `let0` to be true");
        }
        self.distinct(definitions.iter().map(|definition| definition.0))?;
        let arguments = definitions.iter().map(|&(_, value)| self.argument(value, sort)).collect::<Lowered<_>>()?;
        let mut parameters = Vec::new();
        for &(name, _) in definitions {
            let variable = self.variable(name, sort, Role::Parameter)?;
            self.locals.bind(name, Entity::Variable(variable));
            parameters.push(variable);
        }
        let body = self.formula(body)?;
        self.locals.unbind(parameters.len());
        Ok(Form::Call(self.state.program.add(Predicate::new(span, PredicateKind::Let, parameters, body)), arguments))
    }
}
