//! What names stand for. A bound variable hides a declaration, and a declaration hides a name from a used theory.

use rustc_hash::FxHashMap;

use super::{Checker, advise};
use crate::lower::program::{Id, Mention, Predicate, Role, Variable};
use crate::lower::{Lowered, Stop, standard};
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::tree::{Name, Symbol};

#[derive(Clone, Copy)]
pub enum Entity {
    Variable(Id<Variable>),
    Predicate(Id<Predicate>),
    Constant(i64),
    Universe(usize),
    /// A state space of the guide.
    Space(usize),
    /// Its declaration has an error.
    Broken,
}

/// The declared names of the user's files, or of one standard theory.
#[derive(Default)]
pub struct Scope {
    own: FxHashMap<Symbol, (Entity, Span)>,
    /// With the number of `use` declarations through which each came.
    imported: FxHashMap<Symbol, (Entity, u32)>,
}

impl Scope {
    fn get(&self, symbol: Symbol) -> Option<Entity> {
        self.own.get(&symbol).map(|entry| entry.0).or_else(|| self.imported.get(&symbol).map(|entry| entry.0))
    }

    /// In no particular order.
    pub fn visible(&self) -> impl Iterator<Item = (Symbol, Entity)> {
        let imported = self.imported.iter().filter(|entry| !self.own.contains_key(entry.0));
        self.own
            .iter()
            .map(|(&symbol, entry)| (symbol, entry.0))
            .chain(imported.map(|(&symbol, entry)| (symbol, entry.0)))
    }

    /// Takes over the definitions of a theory. Of two with one name the nearer wins, and then the later.
    pub fn import(&mut self, theory: &Self) {
        for (symbol, entity) in theory.visible().filter(|entry| !matches!(entry.1, Entity::Variable(_))) {
            let distance = if theory.own.contains_key(&symbol) { 1 } else { theory.imported[&symbol].1 + 1 };
            if self.imported.get(&symbol).is_none_or(|known| known.1 >= distance) {
                self.imported.insert(symbol, (entity, distance));
            }
        }
    }
}

/// The variables bound around the expression being checked.
#[derive(Default)]
pub struct Locals {
    current: FxHashMap<Symbol, Id<Variable>>,
    /// Each binding, with the one it hides.
    trail: Vec<(Symbol, Option<Id<Variable>>)>,
    /// The position of the expression being checked.
    pub position: Position,
    /// The position of each fixed point, by the index of its variable.
    pub fixpoints: FxHashMap<usize, Position>,
}

/// How an expression stands in its statement.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    /// Whether the number of negations around it is odd.
    pub negated: bool,
    /// The number of `min` and `max` around it, which are monotone in neither sense.
    pub extrema: u32,
}

impl Locals {
    pub fn bind(&mut self, symbol: Symbol, variable: Id<Variable>) {
        self.trail.push((symbol, self.current.insert(symbol, variable)));
    }

    pub fn unbind(&mut self, count: usize) {
        for (symbol, hidden) in self.trail.drain(self.trail.len() - count..).rev() {
            match hidden {
                Some(variable) => self.current.insert(symbol, variable),
                None => self.current.remove(&symbol),
            };
        }
    }
}

/// Names that mean something unless the user declares them.
const BUILT_IN: [&str; 8] = ["root", "empty", "full", "true", "false", "finite", "singleton", "restrict"];

impl Checker<'_> {
    /// Runs a declaration. If it fails, its names are declared all the same, so that their uses bring no more errors.
    pub(super) fn declaring(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        declare: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        declare(self).inspect_err(|_| {
            for name in names {
                self.state.scope.own.entry(name.symbol).or_insert((Entity::Broken, name.span));
            }
        })
    }

    pub(super) fn declare(&mut self, name: Name, entity: Entity) -> Lowered<()> {
        if let Some(&(_, first)) = self.state.scope.own.get(&name.symbol) {
            let help = format!("its first declaration is at {}", self.sources.locate(first));
            return advise(name.span, format!("`{}` is already declared", self.spelling(name)), help);
        }
        self.state.scope.own.insert(name.symbol, (entity, name.span));
        Ok(())
    }

    /// What `name` stands for, if anything; this counts as a mention of it.
    pub(super) fn lookup(&mut self, name: Name) -> Lowered<Option<Entity>> {
        let local = self.locals.current.get(&name.symbol).copied().map(Entity::Variable);
        let entity = local.or_else(|| self.state.scope.get(name.symbol));
        match entity {
            Some(Entity::Broken) => return Err(Stop::Reported),
            Some(Entity::Predicate(predicate)) => self.mentions.push(Mention::Predicate(predicate)),
            Some(Entity::Variable(variable)) if self.state.program[variable].role == Role::Global => {
                self.mentions.push(Mention::Global(variable));
            }
            _ => {}
        }
        Ok(entity)
    }

    pub(super) fn resolve(&mut self, name: Name) -> Lowered<Entity> {
        self.lookup(name)?.ok_or_else(|| self.unknown(name, false))
    }

    /// The error for a name that stands for nothing; `called` if arguments follow it.
    pub(super) fn unknown(&self, name: Name, called: bool) -> Stop {
        let word = self.spelling(name);
        let error = Diagnostic::error(name.span, format!("unknown name `{word}`")).label("not declared");
        let declared = self.locals.current.keys().copied().chain(self.state.scope.visible().map(|entry| entry.0));
        let declared = declared.map(|symbol| self.tree.spelling(symbol));
        let before = &self.sources.whole(name.span.file)[..name.span.start as usize];
        let defines = |theory: &&standard::Standard| {
            let named = |rest: &str| rest.strip_prefix(word).is_some_and(|rest| rest.starts_with(['(', ' ']));
            theory
                .text
                .lines()
                .any(|line| line.strip_prefix("pred ").or(line.strip_prefix("automaton ")).is_some_and(named))
        };
        let help = match word {
            "not" | "NOT" => "write `~` for \"not\"".to_owned(),
            "Ø" | "ø" | "φ" | "ϕ" | "emptyset" => "the empty set is `empty` or `∅`".to_owned(),
            "variant" | "sometype" | "succ" | "tree_root" | "const_tree" => {
                "MONA's recursive types are not supported".to_owned()
            }
            "$" => "`$` is declared by the headers `m2l-str` and `m2l-tree`".to_owned(),
            _ if matches!(
                word.to_ascii_lowercase().trim_start_matches('w').as_bytes(),
                [b's', b'1'..=b'9', b's'] | b"m2l"
            ) =>
            {
                "a header must be the first statement of its file".to_owned()
            }
            _ if before.ends_with('\\') && word.len() > 3 && word.bytes().all(|byte| byte.is_ascii_lowercase()) => {
                "LaTeX commands do not read: write the symbol itself, or its spelling in words".to_owned()
            }
            _ => match (crate::syntax::nearest(word, declared.chain(BUILT_IN)), standard::all().iter().find(defines)) {
                (_, Some(theory)) if called => {
                    format!("a standard theory defines it: write `use {};` before", theory.name)
                }
                (Some(near), _) if near.is_ascii() && !word.is_ascii() => {
                    format!("did you mean `{near}`? This name has a letter outside ASCII")
                }
                (Some(near), _) => format!("did you mean `{near}`?"),
                _ if called => "a predicate is defined before its use, and cannot call itself".to_owned(),
                _ => {
                    let order = if word.starts_with(char::is_uppercase) { 2 } else { 1 };
                    let letters = if word.is_ascii() { "" } else { " (this name has a letter outside ASCII)" };
                    format!(
                        "declare it with `var{order} {word};`, or bind it with `all{order}` or `ex{order}`{letters}"
                    )
                }
            },
        };
        error.help(help).into()
    }
}
