//! An input with its names resolved and its sorts checked. Everything lives in arenas and is named by an index.

use std::marker::PhantomData;
use std::ops::Index;
use std::sync::Arc;

use super::{Claim, Dialect, Sort};
use crate::logic::{Extreme, Machine, Name};
use crate::regular::{Direction, Path, RegularSet};
use crate::span::Span;
use crate::syntax::tree::{ExprId, Modality};

/// The logic that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub directions: u8,
    /// Whether set variables range over finite sets.
    pub weak: bool,
    /// Whether the structure is a finite word or tree, the set `$`.
    pub bounded: bool,
}

pub struct Program {
    pub header: Header,
    pub propositions: Vec<Proposition>,
    pub nodes: Vec<Node>,
    pub sets: Vec<Set>,
    pub variables: Vec<Variable>,
    pub predicates: Vec<Predicate>,
    /// The free variables that the user declared, in order.
    pub globals: Vec<Id<Variable>>,
    pub assertions: Vec<Id<Proposition>>,
    /// What the assertions, the default restrictions, `allpos` and `lastpos` mention: it is part of every goal.
    pub common: Vec<Mention>,
    /// The macros of `defaultwhere1` and `defaultwhere2`.
    pub defaults: [Option<Id<Predicate>>; 2],
    /// The set of `allpos` or the node of `lastpos`.
    pub positions: Option<Id<Variable>>,
    /// Whether the user is to get MONA's verdicts for the input as a whole.
    pub dialect: Dialect,
    /// The root of each universe. None declared means one, the whole tree.
    pub universes: Vec<Path>,
    pub uses_prefix: bool,
    pub tasks: Vec<Task>,
    /// The predicates that can be named at the end of the input, sorted.
    pub visible: Vec<(Name, Id<Predicate>)>,
}

/// The place of a `T` in its arena.
pub struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

/// What a program has an arena for.
pub trait Stored: Sized {
    fn arena(program: &Program) -> &Vec<Self>;
    fn arena_mut(program: &mut Program) -> &mut Vec<Self>;
}

macro_rules! stored {
    ($($item:ty: $field:ident),*) => {$(
        impl Stored for $item {
            fn arena(program: &Program) -> &Vec<Self> {
                &program.$field
            }

            fn arena_mut(program: &mut Program) -> &mut Vec<Self> {
                &mut program.$field
            }
        }
    )*};
}

stored!(Proposition: propositions, Node: nodes, Set: sets, Variable: variables, Predicate: predicates);

impl<T: Stored> Index<Id<T>> for Program {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &T::arena(self)[id.index()]
    }
}

impl Program {
    pub fn new(header: Header, dialect: Dialect) -> Self {
        Self {
            header,
            propositions: Vec::new(),
            nodes: Vec::new(),
            sets: Vec::new(),
            variables: Vec::new(),
            predicates: Vec::new(),
            globals: Vec::new(),
            assertions: Vec::new(),
            common: Vec::new(),
            defaults: [None; 2],
            positions: None,
            dialect,
            universes: Vec::new(),
            uses_prefix: false,
            tasks: Vec::new(),
            visible: Vec::new(),
        }
    }

    pub fn add<T: Stored>(&mut self, item: T) -> Id<T> {
        let arena = T::arena_mut(self);
        arena.push(item);
        Id(arena.len() as u32 - 1, PhantomData)
    }

    /// The macro that restricts the variables of a sort that have no `where`.
    pub fn default_for(&self, sort: Sort) -> Option<Id<Predicate>> {
        self.defaults[usize::from(sort == Sort::Set)].filter(|_| sort != Sort::Boolean)
    }
}

/// A goal before its translation.
pub struct Task {
    pub name: Option<String>,
    pub claim: Option<Claim>,
    pub span: Span,
    pub written: Vec<ExprId>,
    pub formula: Id<Proposition>,
    pub mentions: Vec<Mention>,
}

/// A use of something declared outside a statement.
#[derive(Clone, Copy)]
pub enum Mention {
    Global(Id<Variable>),
    Predicate(Id<Predicate>),
}

pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub sort: Sort,
    pub role: Role,
    /// The header and the dialect of the file that declares it.
    pub header: Header,
    pub dialect: Dialect,
    pub restriction: Option<Id<Proposition>>,
    /// `x in X` or `Y sub X` after a quantifier, which is read classically in every dialect.
    pub bound: Option<Id<Set>>,
    /// Whether the default restriction stands in for a missing `where`.
    pub takes_default: bool,
    /// Where its values lie; empty for everywhere.
    pub territory: Vec<Territory>,
    /// For a free variable, what its restriction mentions.
    pub mentions: Vec<Mention>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Global,
    Quantified,
    /// Of a predicate, a macro or a `let`.
    Parameter,
    /// A parameter that stands for universes and has no value.
    Universe,
    Fixpoint,
}

/// A name between `[` and `]`.
#[derive(Clone, Copy)]
pub enum Territory {
    Universe(usize),
    /// The universes of a variable.
    Like(Id<Variable>),
}

/// A predicate, a macro, a declared automaton, or the body of a `let`.
pub struct Predicate {
    pub span: Span,
    /// Whether a call is to have the truth value, or lack of one, that the text of the body would have in its place.
    pub textual: bool,
    pub parameters: Vec<Id<Variable>>,
    pub body: Id<Proposition>,
    pub written: Option<ExprId>,
    pub mentions: Vec<Mention>,
}

#[derive(Clone, Copy)]
pub enum Argument {
    Boolean(Id<Proposition>),
    Node(Id<Node>),
    Set(Id<Set>),
    Universe(Territory),
}

pub struct Proposition {
    pub form: Form,
    pub span: Span,
}

pub enum Form {
    Truth(bool),
    Variable(Id<Variable>),
    Not(Id<Proposition>),
    Connective(Connective, Vec<Id<Proposition>>),
    Nodes(Order, Id<Node>, Id<Node>),
    Member(Id<Node>, Id<Set>),
    Subset(Id<Set>, Id<Set>),
    SetEqual(Id<Set>, Id<Set>),
    Finite(Id<Set>),
    Singleton(Id<Set>),
    Accepts(Arc<Machine>, Vec<Id<Set>>),
    Quantified {
        universal: bool,
        variables: Vec<Id<Variable>>,
        body: Id<Proposition>,
    },
    Call(Id<Predicate>, Vec<Argument>),
    /// A call of a body that may mention the variables around it.
    Let(Id<Predicate>, Vec<Argument>),
    /// MONA's `restrict`: true, or without a truth value.
    Restrict(Id<Proposition>),
    /// MONA's `prefix`: the word so far can be continued to one that satisfies the formula.
    Prefix(Id<Proposition>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    /// All but the last operand are premises.
    Implies,
    Iff,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Equal,
    Prefix,
    ProperPrefix,
}

pub enum Node {
    Variable(Id<Variable>),
    /// The root of the only universe, or of the one named.
    Root(Option<Territory>, Span),
    Along(Id<Node>, Walk),
    /// The parent so many times; more than once only with one direction.
    Back(Id<Node>, usize),
    Min(Id<Set>),
    Max(Id<Set>),
    /// `node + steps % modulus`
    Modulo {
        node: Id<Node>,
        steps: i64,
        modulus: Id<Node>,
    },
}

/// A way down the tree.
pub enum Walk {
    Path(Path),
    /// So many times the only direction.
    Steps(usize),
}

impl Walk {
    pub fn path(&self) -> Path {
        match self {
            Self::Path(path) => path.clone(),
            Self::Steps(count) => vec![0; *count],
        }
    }
}

pub enum Set {
    Variable(Id<Variable>),
    /// Nodes, and intervals with their last node.
    List(Vec<(Id<Node>, Option<Id<Node>>)>),
    Regular(Arc<RegularSet>),
    /// The roots of some universes.
    Roots(Vec<Territory>),
    Complement(Id<Set>),
    Union(Vec<Id<Set>>),
    Inter(Vec<Id<Set>>),
    Along(Id<Set>, Walk),
    /// The parents so many times.
    Back(Id<Set>, usize),
    /// Over one direction or all.
    Modal(Modality, Option<Direction>, Id<Set>),
    Fixpoint(Extreme, Id<Variable>, Id<Set>),
}
