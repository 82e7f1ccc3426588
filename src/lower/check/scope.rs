//! What names stand for. A bound variable hides a declaration, and a declaration hides a name from a used theory.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hint::Hints;
use super::{Checker, advise};
use crate::lower::arena::Id;
use crate::lower::program::{Mention, Predicate, Role, Variable};
use crate::lower::{Lowered, Stop};
use crate::span::Span;
use crate::syntax::tree::{Name, Symbol};

/// A number is a position in the list of such things that the checker keeps.
#[derive(Clone, Copy)]
pub enum Entity {
    Variable(Id<Variable>),
    Family(usize),
    Labelling(usize),
    /// Also a named set.
    Predicate(Id<Predicate>),
    /// A definition with indices, or with a predicate for a parameter.
    Template(usize),
    Constant(i64),
    /// The value of an index of a family, or of a finite "and" or "or".
    Index(i64),
    Alphabet(usize),
    Universe(usize),
    /// A state space of the guide.
    Space(usize),
    /// A recursive type.
    Type(usize),
    /// Its declaration has an error.
    Broken,
}

#[derive(Clone, Copy)]
pub struct Declared {
    pub entity: Entity,
    pub span: Span,
}

pub type Names = FxHashMap<Symbol, Declared>;

/// The declared names of the user's files, or of one standard theory.
#[derive(Default)]
pub struct Scope {
    own: Names,
    /// With the number of `use` declarations through which each came.
    imported: FxHashMap<Symbol, (Declared, u32)>,
}

impl Scope {
    pub fn get(&self, symbol: Symbol) -> Option<Declared> {
        self.own.get(&symbol).copied().or_else(|| self.imported.get(&symbol).map(|&(declared, _)| declared))
    }

    /// Declares a name whose declaration is not checked, unless the name is taken.
    pub fn declare_unchecked(&mut self, name: Name) {
        self.own.entry(name.symbol).or_insert(Declared { entity: Entity::Broken, span: name.span });
    }

    fn declarations(&self) -> impl Iterator<Item = (Symbol, Declared)> {
        let imported = self.imported.iter().filter(|(symbol, _)| !self.own.contains_key(symbol));
        let imported = imported.map(|(&symbol, &(declared, _))| (symbol, declared));
        self.own.iter().map(|(&symbol, &declared)| (symbol, declared)).chain(imported)
    }

    /// In no particular order.
    pub fn visible(&self) -> impl Iterator<Item = (Symbol, Entity)> {
        self.declarations().map(|(symbol, declared)| (symbol, declared.entity))
    }

    /// Takes over the definitions of a theory. Of two with one name the nearer wins, and then the later.
    pub fn import(&mut self, theory: &Self) {
        let is_variable = |entity| matches!(entity, Entity::Variable(_) | Entity::Family(_) | Entity::Labelling(_));
        for (symbol, declared) in theory.declarations().filter(|(_, declared)| !is_variable(declared.entity)) {
            let distance = if theory.own.contains_key(&symbol) { 1 } else { theory.imported[&symbol].1 + 1 };
            if self.imported.get(&symbol).is_none_or(|known| known.1 >= distance) {
                self.imported.insert(symbol, (declared, distance));
            }
        }
    }
}

/// What is bound around the expression being checked, within its statement or its instance.
#[derive(Default)]
pub struct Locals {
    /// In an instance, these take the place of the declarations: those that its definition saw.
    pub declared: Option<Rc<Names>>,
    current: Names,
    /// Each binding, with the one it hides.
    trail: Vec<(Symbol, Option<Declared>)>,
    /// The position of the expression being checked.
    pub position: Position,
    /// The position of each fixed point around it.
    pub fixpoints: FxHashMap<Id<Variable>, Position>,
    /// Those whose variables stand where their position does not tell whether the body grows with them.
    pub doubtful_fixpoints: FxHashSet<Id<Variable>>,
    /// The uses of bound variables so far, each with its offset.
    pub uses: Vec<(Id<Variable>, u32)>,
    /// How many indices are bound.
    pub indices: usize,
    pub hints: Hints,
}

/// How an expression stands in its statement.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    /// Whether the number of negations around it is odd.
    pub negated: bool,
    /// The number of `min` and `max` around it, which are monotone in neither sense.
    pub extrema: u32,
    /// The number of comprehensions and calls around it.
    pub detours: u32,
}

impl Locals {
    pub fn within(declared: Rc<Names>) -> Self {
        Self { declared: Some(declared), ..Self::default() }
    }

    pub fn bind(&mut self, name: Name, entity: Entity) {
        self.indices += usize::from(matches!(entity, Entity::Index(_)));
        self.trail.push((name.symbol, self.current.insert(name.symbol, Declared { entity, span: name.span })));
    }

    pub fn get(&self, symbol: Symbol) -> Option<Declared> {
        self.current.get(&symbol).copied()
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        self.current.values().map(|declared| declared.entity)
    }

    pub fn unbind(&mut self, count: usize) {
        for (symbol, hidden) in self.trail.drain(self.trail.len() - count..).rev() {
            let gone = match hidden {
                Some(declared) => self.current.insert(symbol, declared),
                None => self.current.remove(&symbol),
            };
            self.indices -= usize::from(matches!(gone, Some(Declared { entity: Entity::Index(_), .. })));
        }
    }
}

impl Checker<'_> {
    /// Runs a declaration. If it fails, its names are declared all the same, so that their uses bring no more errors.
    pub(super) fn declaring(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        declare: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        declare(self).inspect_err(|_| {
            for name in names {
                self.state.scope.declare_unchecked(name);
            }
        })
    }

    pub(super) fn declare(&mut self, name: Name, entity: Entity) -> Lowered<()> {
        if let Some(&Declared { span: first, .. }) = self.state.scope.own.get(&name.symbol) {
            let help = format!("its first declaration is at {}", self.sources.locate(first));
            return advise(name.span, format!("`{}` is already declared", self.spelling(name)), help);
        }
        self.state.scope.own.insert(name.symbol, Declared { entity, span: name.span });
        Ok(())
    }

    /// What `name` stands for, if anything.
    pub(super) fn peek(&self, name: Name) -> Option<Entity> {
        let outside = || match &self.locals.declared {
            Some(declared) => declared.get(&name.symbol).copied(),
            None => self.state.scope.get(name.symbol),
        };
        Some(self.locals.get(name.symbol).or_else(outside)?.entity)
    }

    /// Likewise, and this counts as a mention of it.
    pub(super) fn lookup(&mut self, name: Name) -> Lowered<Option<Entity>> {
        let entity = self.peek(name);
        match entity {
            Some(Entity::Broken) => return Err(Stop::Reported),
            Some(Entity::Predicate(predicate)) => self.mention_predicate(predicate, name.span),
            Some(Entity::Variable(variable)) => self.mention(variable, name.span),
            Some(Entity::Labelling(_)) => self.mention_all(entity, name.span)?,
            _ => {}
        }
        Ok(entity)
    }

    fn mention(&mut self, variable: Id<Variable>, place: Span) {
        match self.state.program[variable].role {
            Role::Global => self.mentions.push(Mention::Global(variable)),
            _ => self.locals.uses.push((variable, place.start)),
        }
    }

    pub(super) fn mention_all(&mut self, entities: impl IntoIterator<Item = Entity>, place: Span) -> Lowered<()> {
        for entity in entities {
            let variables = self.variables_in(entity);
            self.budget.spend(variables.len())?;
            for variable in variables {
                self.mention(variable, place);
            }
        }
        Ok(())
    }

    pub(super) fn mention_predicate(&mut self, predicate: Id<Predicate>, place: Span) {
        self.mentions.push(Mention::Predicate(predicate));
        let captured = &self.state.program[predicate].captured;
        self.locals.uses.extend(captured.iter().map(|&variable| (variable, place.start)));
    }

    pub(super) fn resolve(&mut self, name: Name) -> Lowered<Entity> {
        self.lookup(name)?.ok_or_else(|| self.unknown(name, None))
    }

    /// The names that stand for something here, in no particular order.
    pub(super) fn names_in_scope(&self) -> impl Iterator<Item = &str> {
        let symbols = self.locals.current.keys().copied().chain(self.state.scope.visible().map(|entry| entry.0));
        symbols.map(|symbol| self.tree.spelling(symbol))
    }
}
