//! Names in expressions, alone and with arguments: variables, predicates, and what is built in.

use super::family::Selection;
use super::formula::Sorted;
use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Argument, Form, Node, Predicate, Role, Set, Variable};
use crate::lower::{Dialect, Lowered, Sort};
use crate::span::Span;
use crate::syntax::tree::{ExprId, ExprKind, Name, Subscript, Unary};

impl Checker<'_> {
    pub(super) fn name(&mut self, name: Name) -> Lowered<Sorted> {
        let word = self.spelling(name);
        match self.lookup(name)? {
            Some(Entity::Predicate(predicate)) => self.apply(predicate, name, &[], name.span),
            Some(Entity::Template(template)) => self.call_template(template, name, &[], &[], name.span),
            Some(entity) => self.value_of(entity, name.span),
            None => match word {
                "root" | "ε" | "ϵ" => Ok(Sorted::Node(self.state.program.add(Node::Root(None, name.span)))),
                "empty" => Ok(Sorted::Set(self.state.program.add(Set::Union(Vec::new())))),
                "full" => Ok(Sorted::Set(self.state.program.add(Set::Inter(Vec::new())))),
                _ => Err(self.unknown(name, None)),
            },
        }
    }

    /// The entity that is written at `span`, as a value.
    pub(super) fn value_of(&mut self, entity: Entity, span: Span) -> Lowered<Sorted> {
        let word = self.sources.text(span);
        match entity {
            Entity::Variable(variable) => self.occurrence(variable, span),
            Entity::Labelling(labelling) => Ok(Sorted::Labelling(labelling)),
            Entity::Constant(value) | Entity::Index(value) => Ok(Sorted::Integer(value)),
            Entity::Family(_) => {
                let help = format!("name a member, as in `{word}[i]`; only a predicate takes a whole family");
                advise(span, format!("`{word}` is a family"), help)
            }
            Entity::Alphabet(_) => advise(span, format!("`{word}` is an alphabet"), format!("write `t over {word}`")),
            _ => fail(span, format!("`{word}` is a universe, a state space or a type, not a value")),
        }
    }

    fn occurrence(&mut self, variable: Id<Variable>, span: Span) -> Lowered<Sorted> {
        self.require_monotone(variable, span)?;
        let program = &mut self.state.program;
        Ok(match program[variable].sort {
            _ if program[variable].role == Role::Universe => return fail(span, "a universe is not a value"),
            Sort::Boolean => Sorted::Formula(self.proposition(Form::Variable(variable), span)),
            Sort::Node => Sorted::Node(program.add(Node::Variable(variable))),
            Sort::Set => Sorted::Set(program.add(Set::Variable(variable))),
        })
    }

    pub(super) fn call(&mut self, name: Name, arguments: &[ExprId], span: Span) -> Lowered<Sorted> {
        match self.lookup(name)? {
            None => self.built_in(name, arguments, span),
            Some(Entity::Predicate(predicate)) => self.apply(predicate, name, arguments, span),
            Some(Entity::Template(template)) => self.call_template(template, name, &[], arguments, span),
            Some(entity) => self.at_node(entity, name, arguments, span),
        }
    }

    /// `X(x)` or `t(x)`.
    fn at_node(&mut self, entity: Entity, name: Name, arguments: &[ExprId], span: Span) -> Lowered<Sorted> {
        match (entity, arguments) {
            (Entity::Labelling(labelling), &[node]) => Ok(Sorted::Letter(labelling, self.node(node)?)),
            (Entity::Variable(variable), &[node]) if self.state.program[variable].sort == Sort::Set => {
                self.occurrence(variable, name.span)?;
                let form = Form::Member(self.node(node)?, self.state.program.add(Set::Variable(variable)));
                Ok(Sorted::Formula(self.proposition(form, span)))
            }
            _ => {
                let message = format!("`{}` is not a predicate", self.spelling(name));
                advise(name.span, message, "besides a predicate, only a set takes an argument: `X(x)` is `x in X`")
            }
        }
    }

    pub(super) fn indexed(
        &mut self,
        name: Name,
        indices: &[Subscript],
        arguments: Option<&[ExprId]>,
        span: Span,
    ) -> Lowered<Sorted> {
        let word = self.spelling(name);
        match self.resolve(name)? {
            Entity::Template(template) => {
                self.call_template(template, name, indices, arguments.unwrap_or_default(), span)
            }
            Entity::Family(family) => match (self.select(family, name, indices, span)?, arguments) {
                (Selection::Member(member), None) => self.value_of(member, span),
                (Selection::Member(member), Some(arguments)) => self.at_node(member, name, arguments, span),
                (Selection::Slice(_), _) => {
                    let help = format!("for their union write `ex i in 1..n: {word}[i]`, in brackets");
                    advise(span, "only a predicate takes several members of a family", help)
                }
            },
            _ => {
                let help = format!("a family is declared as in `{word}[1..n]`; an argument stands in round brackets");
                advise(span, format!("`{word}` has no indices"), help)
            }
        }
    }

    pub(super) fn apply(
        &mut self,
        predicate: Id<Predicate>,
        name: Name,
        arguments: &[ExprId],
        span: Span,
    ) -> Lowered<Sorted> {
        let slots = self.slots_of(predicate);
        if let ([], &[node], Some(_)) = (&slots[..], arguments, self.state.program[predicate].set) {
            let form = Form::Member(self.node(node)?, self.state.program.add(Set::Call(predicate, Vec::new())));
            return Ok(Sorted::Formula(self.proposition(form, span)));
        }
        let (values, _) = self.arguments(&slots, name, arguments, span, Some(predicate))?;
        Ok(self.call_with(predicate, values, span))
    }

    pub(super) fn call_with(&mut self, predicate: Id<Predicate>, values: Vec<Argument>, span: Span) -> Sorted {
        match self.state.program[predicate].set {
            Some(_) => Sorted::Set(self.state.program.add(Set::Call(predicate, values))),
            None => Sorted::Formula(self.proposition(Form::Call(predicate, values), span)),
        }
    }

    pub(super) fn bare_name(&self, id: ExprId) -> Lowered<Name> {
        if let ExprKind::Name(name) = self.tree[id].kind {
            Ok(name)
        } else {
            fail(self.tree[id].span, "expected a name")
        }
    }

    fn built_in(&mut self, name: Name, arguments: &[ExprId], span: Span) -> Lowered<Sorted> {
        let word = self.spelling(name);
        let form = match (word, arguments) {
            ("empty", &[set]) => Form::Subset(self.set(set)?, self.state.program.add(Set::Union(Vec::new()))),
            ("finite", &[set]) => Form::Finite(self.set(set)?),
            ("singleton", &[set]) => Form::Singleton(self.set(set)?),
            ("min", &[set]) => return self.extremum(Unary::Min, set, span),
            ("max", &[set]) => return self.extremum(Unary::Max, set, span),
            ("pconst", &[number]) => return self.binary_digits(number, span),
            ("restrict", &[formula]) if self.state.setting.dialect == Dialect::Mona => {
                self.state.has_conditions = true;
                Form::Restrict(self.formula(formula)?)
            }
            ("restrict", &[formula]) => return self.formula(formula).map(Sorted::Formula),
            ("prefix", &[formula]) => {
                self.use_length("`prefix`", name.span)?;
                Form::Prefix(self.formula(formula)?)
            }
            ("export", &[file, formula]) if matches!(self.tree[file].kind, ExprKind::Text) => {
                let is_parameter = |variable: Id<Variable>| self.state.program[variable].role == Role::Parameter;
                let is_written = self.writes_exports()
                    && !self.locals.entities().flat_map(|own| self.variables_in(own)).any(is_parameter);
                if !is_written {
                    self.note(name.span, "`export` stands for its formula here, and writes no file");
                }
                self.state.program.has_export |= is_written;
                self.state.program.keeps_equations |= self.state.setting.dialect == Dialect::Mona;
                Form::Export(is_written.then(|| self.string(file).into()), self.formula(formula)?)
            }
            ("import", [file, pairs @ ..]) if matches!(self.tree[*file].kind, ExprKind::Text) => {
                self.import(*file, pairs, span)?
            }
            ("root", &[universe]) => {
                let root = Node::Root(Some(self.territory(self.bare_name(universe)?)?), span);
                return Ok(Sorted::Node(self.state.program.add(root)));
            }
            ("root", &[node, universes]) => self.is_root(node, universes)?,
            ("in_state_space", [term, spaces @ ..]) => self.in_state_space(*term, spaces)?,
            ("export", _) => return fail(span, "expected `export(\"FILE\", FORMULA)`"),
            ("empty" | "finite" | "singleton" | "min" | "max" | "pconst" | "restrict" | "prefix" | "root", _) => {
                return fail(span, format!("`{word}` takes 1 argument, not {}", arguments.len()));
            }
            _ => {
                return self
                    .of_types(word, arguments, span)?
                    .ok_or_else(|| self.unknown(name, Some((arguments, span))));
            }
        };
        Ok(Sorted::Formula(self.proposition(form, span)))
    }
}
