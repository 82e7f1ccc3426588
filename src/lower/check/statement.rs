//! Declarations and goals.

use std::mem::take;

use super::family::indexed;
use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{
    DefaultRestriction, Form, Mention, Node, Predicate, PredicateKind, Proposition, Reach, Role, Set, Task, Variable,
};
use crate::lower::{Claim, Dialect, Lowered, Sort};
use crate::span::Span;
use crate::syntax::limits::GOALS;
use crate::syntax::tree::{self, Bindings, ExprId, Name, Statement, StatementKind};

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Lowered<()> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Header(_) | StatementKind::Include(_) | StatementKind::Use(_) => Ok(()),
            StatementKind::Variables(sort, bindings) => {
                self.declaring(bindings.names(), |checker| checker.globals(*sort, bindings).map(drop))
            }
            StatementKind::Definition(definition) => {
                self.declaring([definition.name], |checker| checker.definition(definition, span))
            }
            StatementKind::Alphabet(name, letters) => {
                self.declaring([*name], |checker| checker.declare_alphabet(*name, letters))
            }
            StatementKind::Automaton(automaton) => {
                self.declaring([automaton.name], |checker| checker.automaton(automaton, span))
            }
            StatementKind::Constant(name, value) => self.declaring([*name], |checker| {
                let value = checker.integer(*value)?;
                let value = checker.defined(*name).unwrap_or(value);
                checker.declare(*name, Entity::Constant(value))
            }),
            _ if self.state.setting.theory.is_some() => Ok(()),
            StatementKind::Formula(formula) => self.bare(*formula, span),
            StatementKind::Goal(goal) => self.goals(goal, span),
            StatementKind::Verify(title, formula) => {
                let untitled = || match self.state.program.in_place_of_mona {
                    true => "<untitled>".to_owned(),
                    false => format!("verify-{}", self.sources.locate(span).line),
                };
                let name = title.map_or_else(untitled, |title| self.spelling(title).to_owned());
                self.task(Some(name), None, *formula, span).map(drop)
            }
            StatementKind::Assert(formula) => {
                let formula = self.formula(*formula)?;
                self.state.program.assertions.push(formula);
                self.state.program.common.append(&mut self.mentions);
                Ok(())
            }
            StatementKind::Execute(formula) => {
                let formula = self.formula(*formula)?;
                if self.writes_exports() {
                    self.state.program.executed.push(formula);
                } else {
                    self.note(span, "`execute` writes nothing here, and its formula has no part in the verdict");
                }
                Ok(())
            }
            StatementKind::DefaultWhere(sort, name, formula) => self.default_where(*sort, *name, *formula, span),
            StatementKind::Positions(sort, name) => self.positions(*sort, *name, span),
            StatementKind::Type(name, variants) => self.define_type(*name, variants),
            StatementKind::Trees(bindings) => self.declaring(bindings.names(), |checker| {
                checker.globals(Sort::Set, bindings)?.into_iter().try_for_each(|own| checker.restrict_to_trees(own))
            }),
            StatementKind::Guide(rules) => {
                self.declaring(rules.iter().map(|rule| rule[0]), |checker| checker.guide(rules, span))
            }
            StatementKind::Universes(universes) => self.declaring(universes.iter().map(|entry| entry.0), |checker| {
                universes.iter().try_for_each(|&(name, position)| checker.universe(name, position))
            }),
        }
    }

    /// Only `s2s mona` writes files, and only for words.
    pub(super) fn writes_exports(&self) -> bool {
        self.state.program.in_place_of_mona && self.directions() == 1
    }

    /// The last value that the user has given to a constant of their own files.
    fn defined(&mut self, name: Name) -> Option<i64> {
        let (word, is_own) = (self.spelling(name), self.state.setting.theory.is_none());
        self.state.defines.extract_if(.., |(own, _)| is_own && own == word).last().map(|(_, value)| value)
    }

    /// A named goal, or one for each value of its indices.
    fn goals(&mut self, goal: &tree::Goal, span: Span) -> Lowered<()> {
        self.distinct(goal.indices.iter().map(|counter| counter.name))?;
        let (word, first) = (self.spelling(goal.name), self.state.program.tasks.len());
        let mut hints = self.hints(&goal.hints)?;
        let place = goal.hints.first().map(|hint| Span { start: self.tree[hint.target].span.start, ..span });
        self.for_each_value(&goal.indices, &mut |checker, indices| {
            let (number, name) = (checker.state.program.tasks.len(), Some(indexed(word, indices)));
            if number - first >= GOALS {
                return fail(goal.name.span, format!("this family is too large: the limit is {GOALS} goals"));
            }
            if checker.with_hints(&mut hints, |checker| checker.task(name, Some(goal.claim), goal.formula, span))? {
                checker.state.program.tasks[number].hints = place;
            }
            Ok(())
        })?;
        if self.state.program.tasks.len() > first { self.require_used(&hints) } else { Ok(()) }
    }

    fn task(
        &mut self,
        name: Option<String>,
        claim: Option<Claim>,
        written: ExprId,
        span: Span,
    ) -> Lowered<Id<Proposition>> {
        let formula = self.formula(written)?;
        let mentions = take(&mut self.mentions);
        let (written, statements) = (vec![written], Vec::new());
        self.state.program.tasks.push(Task { name, claim, span, written, formula, statements, mentions, hints: None });
        Ok(formula)
    }

    fn bare(&mut self, written: ExprId, span: Span) -> Lowered<()> {
        if self.state.bare.is_none() {
            let formula = self.task(None, None, written, span)?;
            self.state.bare = Some((self.state.program.tasks.len() - 1, vec![formula]));
            return Ok(());
        }
        let formula = self.formula(written)?;
        if let Some((index, formulas)) = &mut self.state.bare {
            let task = &mut self.state.program.tasks[*index];
            formulas.push(formula);
            task.written.push(written);
            task.mentions.append(&mut self.mentions);
            task.span.end = if task.span.file == span.file { span.end } else { task.span.end };
        }
        Ok(())
    }

    fn globals(&mut self, sort: Sort, bindings: &Bindings) -> Lowered<Vec<Id<Variable>>> {
        let bound = self.bindings(|_| Some(sort), bindings, Role::Global)?;
        for (name, entity) in bindings.names().zip(bound.entities) {
            self.declare_global(name, entity)?;
        }
        if !bound.guards.is_empty() {
            self.state.program.assertions.extend(bound.guards);
            self.state.program.common.append(&mut self.mentions);
        }
        Ok(bound.variables)
    }

    fn declare_global(&mut self, name: Name, entity: Entity) -> Lowered<()> {
        let variables = self.variables_in(entity);
        self.state.program.all_globals.extend(&variables);
        if self.state.setting.theory.is_none() {
            self.state.program.globals.extend(variables);
        }
        self.declare(name, entity)
    }

    fn default_where(&mut self, sort: Sort, name: Name, formula: ExprId, span: Span) -> Lowered<()> {
        let program = &self.state.program;
        let is_taken = |default: &DefaultRestriction| match default.reach {
            Reach::BoundedMonaFiles => program.dialect == Dialect::Mona,
            Reach::Units(_) => default.sort == sort,
        };
        if program.defaults.iter().any(is_taken) {
            return fail(span, "there is already a default restriction for these variables");
        }
        if self.state.has_predicates {
            return fail(span, "a default restriction must come before all predicates and macros");
        }
        self.defaults_apply = false;
        let parameter = self.variable(name, sort, Role::Parameter)?;
        self.locals.bind(name, Entity::Variable(parameter));
        let body = self.formula(formula)?;
        if self.state.counts_classically && self.state.setting.dialect == Dialect::Mona {
            return fail(span, "a default restriction in MONA's reading must come before every \"exactly one\"");
        }
        self.add_default(parameter, body, Reach::Units(self.state.open_files.clone()), span);
        Ok(())
    }

    fn add_default(&mut self, parameter: Id<Variable>, body: Id<Proposition>, reach: Reach, span: Span) {
        let program = &mut self.state.program;
        let restriction = program.add(Predicate::new(span, PredicateKind::Macro, vec![parameter], body));
        program.defaults.push(DefaultRestriction { sort: program[parameter].sort, restriction, reach });
        program.common.append(&mut self.mentions);
    }

    fn positions(&mut self, sort: Sort, name: Name, span: Span) -> Lowered<()> {
        if self.state.program.positions.is_some() {
            return fail(span, "`allpos`, `lastpos` or an `m2l` header has already said what the positions are");
        }
        if sort == Sort::Node && self.directions() > 1 {
            return advise(span, "a tree has no last position", "write `allpos` with a set variable");
        }
        match self.resolve(name)? {
            Entity::Variable(variable) if self.state.program[variable].sort == sort => {
                self.state.program.positions = Some(variable);
                self.state.program.common.append(&mut self.mentions);
                Ok(())
            }
            _ if sort == Sort::Set => fail(name.span, "`allpos` needs a variable declared with `var2`"),
            _ => fail(name.span, "`lastpos` needs a variable declared with `var1`"),
        }
    }

    /// What an `m2l` header declares: the set `$` of all positions, and in MONA's reading that variables lie in it.
    pub(super) fn declare_structure(&mut self, name: Name) -> Lowered<()> {
        self.defaults_apply = false;
        let all = self.variable(name, Sort::Set, Role::Global)?;
        self.declare_global(name, Entity::Variable(all))?;
        self.state.program.positions = Some(all);
        self.state.program.common.push(Mention::Global(all));
        let node = self.variable(name, Sort::Node, Role::Parameter)?;
        let set = self.variable(name, Sort::Set, Role::Parameter)?;
        let program = &mut self.state.program;
        let all = program.add(Set::Variable(all));
        let member = Form::Member(program.add(Node::Variable(node)), all);
        let subset = Form::Subset(program.add(Set::Variable(set)), all);
        for (parameter, form) in [(node, member), (set, subset)] {
            let body = self.proposition(form, name.span);
            self.add_default(parameter, body, Reach::BoundedMonaFiles, name.span);
        }
        Ok(())
    }
}
