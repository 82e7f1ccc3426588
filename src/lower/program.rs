//! An input with its names resolved and its sorts checked. Everything lives in arenas and is named by an index.

use std::sync::Arc;

use super::arena::{Id, arenas};
use super::geography::Geography;
use super::{Claim, Dialect, Sort};
use crate::logic::{Extreme, Labelling, Machine, Name};
use crate::regular::{Direction, Path, RegularSet};
use crate::span::{FileId, Span};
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

impl Header {
    pub const CHOICES: &str = "the headers are `s1s` to `s9s`, `ws1s` to `ws9s`, `m2l-str` and `m2l-tree`";

    pub fn named(word: &str) -> Option<Self> {
        let (directions, weak, bounded) = match word.to_ascii_lowercase().as_bytes() {
            b"m2l-str" => (1, true, true),
            b"m2l-tree" => (2, true, true),
            [b's', digit @ b'1'..=b'9', b's'] => (digit - b'0', false, false),
            [b'w', b's', digit @ b'1'..=b'9', b's'] => (digit - b'0', true, false),
            _ => return None,
        };
        Some(Self { directions, weak, bounded })
    }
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
    /// Those and the free variables of standard theories, in order.
    pub all_globals: Vec<Id<Variable>>,
    pub assertions: Vec<Id<Proposition>>,
    /// What the assertions, the default restrictions, `allpos` and `lastpos` mention: it is part of every goal.
    pub common: Vec<Mention>,
    pub defaults: Vec<DefaultRestriction>,
    /// The set of `allpos` or the node of `lastpos`.
    pub positions: Option<Id<Variable>>,
    /// Whether the user is to get MONA's verdicts for the input as a whole.
    pub dialect: Dialect,
    pub geography: Geography,
    /// Whether it is read for `s2s mona`, which wants each goal with its free variables only, and writes exports.
    pub in_place_of_mona: bool,
    /// Whether some `export` writes a file.
    pub has_export: bool,
    /// The formulas of `execute`.
    pub executed: Vec<Id<Proposition>>,
    /// Whether it has a `prefix`, or an imported automaton that tells a word from the same word with more blanks.
    pub depends_on_length: bool,
    /// Whether `ex x: x = y & F` is read as it stands, as by `mona -o0`. Beside an `export`, or a list of universes that
    /// is not in their order, MONA's optimiser substitutes only now and then.
    pub keeps_equations: bool,
    pub tasks: Vec<Task>,
    /// The predicates that can be named at the end of the input, sorted.
    pub visible: Vec<(Name, Id<Predicate>)>,
}

arenas!(Program { propositions: Proposition, nodes: Node, sets: Set, variables: Variable, predicates: Predicate });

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
            all_globals: Vec::new(),
            assertions: Vec::new(),
            common: Vec::new(),
            defaults: Vec::new(),
            positions: None,
            dialect,
            geography: Geography::default(),
            in_place_of_mona: false,
            has_export: false,
            executed: Vec::new(),
            depends_on_length: false,
            keeps_equations: false,
            tasks: Vec::new(),
            visible: Vec::new(),
        }
    }

    /// The macros that restrict a variable if it has no `where`.
    pub fn defaults_for(&self, variable: &Variable) -> impl Iterator<Item = Id<Predicate>> {
        let applies = |default: &&DefaultRestriction| match &default.reach {
            _ if default.sort != variable.sort || !variable.takes_default => false,
            Reach::BoundedMonaFiles => variable.header.bounded && variable.dialect == Dialect::Mona,
            // The author has not seen the sets of a labelling.
            Reach::Units(files) => {
                variable.labelling.is_none()
                    && !variable.has_guard
                    && files.iter().any(|file| file.unit == variable.unit)
            }
        };
        self.defaults.iter().filter(applies).map(|default| default.restriction)
    }

    pub fn has_defaults(&self) -> bool {
        !self.defaults.is_empty()
    }
}

/// What restricts the variables of a sort that have no `where`.
pub struct DefaultRestriction {
    pub sort: Sort,
    /// A macro with one parameter.
    pub restriction: Id<Predicate>,
    pub reach: Reach,
}

/// Whose variables a default restriction applies to.
pub enum Reach {
    /// That of an `m2l` header, "lies in `$`": those of files with such a header and MONA's reading.
    BoundedMonaFiles,
    /// That of `defaultwhere1` or `defaultwhere2`: those of the units of these files, which declare or include it.
    Units(Vec<SourceFile>),
}

#[derive(Clone, Copy)]
pub struct SourceFile {
    pub id: FileId,
    pub unit: Unit,
}

/// The input or an included file with a header of its own, together with the files without one that it includes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unit(pub FileId);

/// A goal before its translation.
pub struct Task {
    pub name: Option<String>,
    pub claim: Option<Claim>,
    pub span: Span,
    pub written: Vec<ExprId>,
    pub formula: Id<Proposition>,
    /// For the bare goal, the formula of each statement.
    pub statements: Vec<Id<Proposition>>,
    pub mentions: Vec<Mention>,
    /// The place of its hints.
    pub hints: Option<Span>,
}

/// A use of something declared outside a statement.
#[derive(Clone, Copy)]
pub enum Mention {
    Global(Id<Variable>),
    Predicate(Id<Predicate>),
}

#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub sort: Sort,
    pub role: Role,
    /// The header and the dialect of the file that declares it.
    pub header: Header,
    pub dialect: Dialect,
    pub unit: Unit,
    /// The standard theory that declares it, if one does.
    pub theory: Option<&'static str>,
    pub restriction: Option<Id<Proposition>>,
    /// The other variables of its family or labelling, if its restriction is that of them all.
    pub companions: Vec<Id<Variable>>,
    /// Whether its `where` has become a guard, which takes the place of `defaultwhere` but not of an `m2l` header.
    pub has_guard: bool,
    /// `x in X` or `Y sub X` after a quantifier, which abbreviates a guard on the body in every dialect.
    pub bound: Option<Id<Set>>,
    /// Whether the default restriction stands in for a missing `where`.
    pub takes_default: bool,
    /// Where its values lie; empty for everywhere.
    pub territory: Vec<Territory>,
    /// For a free variable, what its restriction mentions.
    pub mentions: Vec<Mention>,
    /// If it is a set of one.
    pub labelling: Option<Arc<Labelling>>,
    pub hint: Option<Hint>,
}

/// What the author of a goal says about the witness for a quantified variable.
#[derive(Clone, Copy)]
pub enum Hint {
    /// With the position of the hint among those of its goal.
    Value(Argument, usize),
    Property(Id<Proposition>),
}

impl Variable {
    /// What tells a free variable from all others, also in another input.
    pub fn identity(&self) -> Name {
        self.theory.map_or(self.name.clone(), |theory| format!("<{theory}>{}", self.name).into())
    }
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
    /// Quantified to spell out a fixed point: no header or default restriction limits it.
    Unrestricted,
}

/// A name between `[` and `]`.
#[derive(Clone, Copy)]
pub enum Territory {
    Universe(usize),
    /// The universes of a variable.
    Like(Id<Variable>),
}

/// A predicate, a macro, a named set, a declared automaton, or the body of a `let`.
pub struct Predicate {
    /// For one that `pred` or `macro` declares.
    pub name: Option<Name>,
    pub span: Span,
    pub kind: PredicateKind,
    pub parameters: Vec<Id<Variable>>,
    pub body: Id<Proposition>,
    pub written: Option<ExprId>,
    pub mentions: Vec<Mention>,
    /// The bound variables around it that it mentions, if it was made on the spot or has such an argument.
    pub captured: Vec<Id<Variable>>,
    /// The term of a named set. The body then says that the last parameter is a member.
    pub set: Option<Id<Set>>,
}

impl Predicate {
    pub fn new(span: Span, kind: PredicateKind, parameters: Vec<Id<Variable>>, body: Id<Proposition>) -> Self {
        let (mentions, captured) = (Vec::new(), Vec::new());
        Self { name: None, span, kind, parameters, body, written: None, mentions, captured, set: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PredicateKind {
    Predicate,
    /// In MONA's reading. A call has the truth value, or lack of one, that the text of the body would have in its place.
    Macro,
    /// Its body may mention the variables around it.
    Let,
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
    /// Likewise, with one more argument: the positions of the word that encodes the variables.
    AcceptsWord(Arc<Machine>, Vec<Id<Set>>),
    Quantified {
        universal: bool,
        variables: Vec<Id<Variable>>,
        body: Id<Proposition>,
    },
    Call(Id<Predicate>, Vec<Argument>),
    /// MONA's `restrict`: true, or without a truth value.
    Restrict(Id<Proposition>),
    /// MONA's `prefix`: the word so far can be continued to one that satisfies the formula.
    Prefix(Id<Proposition>),
    /// MONA's `export`: the formula, and the file for its automaton if one is written.
    Export(Option<Name>, Id<Proposition>),
    /// The set is a value of a recursive type.
    WellFormed(Id<Set>),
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
    /// In a tree, the member above all others.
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
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Walk {
    Path(Arc<[Direction]>),
    /// So many times the only direction.
    Steps(usize),
}

impl Walk {
    pub fn path(&self) -> Path {
        match self {
            Self::Path(path) => path.to_vec(),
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
    /// The nodes at which a value of this recursive type starts, or of any.
    Starts(Option<usize>),
    Complement(Id<Set>),
    Union(Vec<Id<Set>>),
    Inter(Vec<Id<Set>>),
    Along(Id<Set>, Walk),
    /// The parents so many times.
    Back(Id<Set>, usize),
    /// Over one direction or all.
    Modal(Modality, Option<Direction>, Id<Set>),
    Fixpoint(Extreme, Id<Variable>, Id<Set>),
    Comprehension(Id<Variable>, Id<Proposition>),
    /// A named set, with an argument for each parameter but the last.
    Call(Id<Predicate>, Vec<Argument>),
}
