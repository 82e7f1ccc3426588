//! The syntax tree. Expressions live in an arena, so that no depth of nesting makes dropping them recurse.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::span::Span;

/// The expressions and names of all the files of one input.
#[derive(Debug, Default)]
pub struct Tree {
    pub(super) expressions: Vec<Expr>,
    spellings: Vec<Arc<str>>,
    symbols: FxHashMap<Arc<str>, Symbol>,
    /// The names that statements declare. Bound variables and parameters are not among them.
    pub(super) declared: FxHashSet<Symbol>,
    /// The tokens read so far.
    pub tokens: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub(super) u32);

/// A word, a number or the content of a string; equal spellings are equal symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

/// A symbol at its place.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

impl Tree {
    pub fn intern(&mut self, spelling: &str) -> Symbol {
        self.symbols.get(spelling).copied().unwrap_or_else(|| {
            let (symbol, spelling) = (Symbol(self.spellings.len() as u32), Arc::<str>::from(spelling));
            self.spellings.push(spelling.clone());
            self.symbols.insert(spelling, symbol);
            symbol
        })
    }

    pub fn symbol(&self, spelling: &str) -> Option<Symbol> {
        self.symbols.get(spelling).copied()
    }

    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.0 as usize]
    }

    /// Whether some file gives this name to a free variable, a predicate or anything else that a formula can mention.
    pub fn declares(&self, name: &str) -> bool {
        self.symbols.get(name).is_some_and(|symbol| self.declared.contains(symbol))
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id.0 as usize]
    }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Without the brackets around it.
    pub span: Span,
    /// The length of the longest way down to a leaf.
    pub(super) height: u32,
}

#[derive(Debug)]
pub enum ExprKind {
    Truth(bool),
    /// Also `root` and `empty`.
    Name(Name),
    /// A predicate, an automaton, a built-in function, or a set applied to a node.
    Call(Name, Vec<ExprId>),
    /// `C[i]`, `C[1..n]` or `wins[k](A)`.
    Indexed(Name, Vec<Subscript>, Option<Vec<ExprId>>),
    Number(Name),
    /// `1(01)^ω`
    Word,
    /// `{x: F}`, or as an argument `{u, v: F}`.
    Comprehension(Box<Bindings>, ExprId),
    /// The condition and the two branches.
    If([ExprId; 3]),
    /// A regular expression; the span includes its slashes.
    Pattern,
    /// A string as an argument.
    Text,
    /// `[u, v]` as an argument.
    Universes(Vec<Name>),
    /// `List: Cons(Nil)` as an argument.
    Typed(Name, ExprId),
    Set(Vec<Element>),
    /// The equations of a regular tree. Their right sides consist of names and calls.
    Tree(Vec<(Name, ExprId)>),
    /// Two or more operands with the same operator between them.
    Chain(Chain, Vec<ExprId>),
    Unary(Unary, ExprId),
    Relation(Relation, ExprId, ExprId),
    Arithmetic(Arithmetic, ExprId, ExprId),
    /// `t.011`.
    Successor(ExprId, Name),
    /// The direction, if one is given, and the operand.
    Modal(Modality, Option<Name>, ExprId),
    Quantified(Quantifier, Box<Bindings>, ExprId),
    Let(Sort, Vec<(Name, ExprId)>, ExprId),
    Fixpoint(Fixpoint, Name, ExprId),
    /// `0:q` in a rule of an automaton.
    Move(Name, Name),
    /// `(p, q)` in a rule of an automaton.
    Moves(Vec<Name>),
}

impl ExprKind {
    /// The direct subexpressions, from left to right.
    pub fn children(&self) -> Vec<ExprId> {
        match self {
            Self::Call(_, operands) | Self::Chain(_, operands) => operands.clone(),
            Self::Set(elements) => elements.iter().filter_map(Element::node).collect(),
            Self::Tree(equations) => equations.iter().map(|&(_, value)| value).collect(),
            Self::Unary(_, a)
            | Self::Typed(_, a)
            | Self::Successor(a, _)
            | Self::Modal(.., a)
            | Self::Fixpoint(.., a) => vec![*a],
            Self::Relation(_, a, b) | Self::Arithmetic(_, a, b) => vec![*a, *b],
            Self::Indexed(_, indices, arguments) => {
                let ends = indices.iter().flat_map(|index| [Some(index.first), index.last]).flatten();
                ends.chain(arguments.iter().flatten().copied()).collect()
            }
            Self::If(parts) => parts.to_vec(),
            Self::Quantified(_, bindings, body) | Self::Comprehension(bindings, body) => {
                bindings.variables.iter().flat_map(Binding::parts).chain([*body]).collect()
            }
            Self::Let(_, definitions, body) => definitions.iter().map(|&(_, value)| value).chain([*body]).collect(),
            _ => Vec::new(),
        }
    }
}

/// What a variable or an expression stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Boolean,
    Node,
    Set,
}

impl Sort {
    /// The word that declares a variable of this sort.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Boolean => "var0",
            Self::Node => "var1",
            Self::Set => "var2",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chain {
    Iff,
    /// Groups to the right.
    Implies,
    Or,
    Xor,
    And,
    Union,
    Inter,
    /// Groups to the left.
    Difference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Parent,
    Negative,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
    NotIn,
    Sub,
    NotSub,
    ProperSub,
    Sup,
    NotSup,
    ProperSup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modality {
    Diamond,
    Box,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixpoint {
    Least,
    Greatest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantifier {
    pub universal: bool,
    /// `None` for `∀` and `∃`, where the initial of each variable decides.
    pub sort: Option<Sort>,
    pub count: Count,
}

impl Quantifier {
    pub fn plain(universal: bool, sort: Option<Sort>) -> Self {
        Self { universal, sort, count: Count::Plain }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Plain,
    /// `∃!`
    Unique,
    /// `∃^ω` and `∀^ω`
    Infinite,
}

/// An index, or with `last` a range of them.
#[derive(Clone, Copy, Debug)]
pub struct Subscript {
    pub first: ExprId,
    pub last: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Element {
    Node(ExprId),
    Ellipsis(Span),
}

impl Element {
    pub fn node(&self) -> Option<ExprId> {
        if let Self::Node(node) = self { Some(*node) } else { None }
    }
}

#[derive(Debug)]
pub struct Bindings {
    /// Empty if none are named.
    pub universes: Vec<Name>,
    pub variables: Vec<Binding>,
    /// Whether a full stop ends them.
    pub is_dotted: bool,
}

impl Bindings {
    pub fn new(universes: Vec<Name>, variables: impl Iterator<Item = Binding>) -> Box<Self> {
        Box::new(Self { universes, variables: variables.collect(), is_dotted: false })
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.variables.iter().map(|binding| binding.declared.name)
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub declared: Declarator,
    pub range: Range,
}

impl Binding {
    pub fn parts(&self) -> Vec<ExprId> {
        let mut parts = self.declared.parts();
        match self.range {
            Range::All => {}
            Range::Where(part) | Range::Within(_, part) | Range::Related(_, part) => parts.push(part),
            Range::Numbers(first, last) => parts.extend([first, last]),
        }
        parts
    }
}

/// `X`, the family `X[1..n]`, or the labelling `t over Sigma`.
#[derive(Clone, Debug)]
pub struct Declarator {
    pub name: Name,
    /// The first and the last value of each index.
    pub ranges: Vec<(ExprId, ExprId)>,
    pub alphabet: Option<Name>,
}

impl Declarator {
    pub fn plain(name: Name) -> Self {
        Self { name, ranges: Vec::new(), alphabet: None }
    }

    pub fn parts(&self) -> Vec<ExprId> {
        self.ranges.iter().flat_map(|&(first, last)| [first, last]).collect()
    }
}

/// All but `where` also bound the bare names just before them.
#[derive(Clone, Copy, Debug)]
pub enum Range {
    All,
    Where(ExprId),
    /// `x in X` for a node, `Y sub X` for a set.
    Within(Sort, ExprId),
    /// `y > x`
    Related(Relation, ExprId),
    /// `i in 1..n`
    Numbers(ExprId, ExprId),
}

/// `i in 1..n`
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    pub name: Name,
    pub first: ExprId,
    pub last: ExprId,
}

#[derive(Debug)]
pub struct Goal {
    pub claim: Claim,
    pub name: Name,
    /// With some, it is a family of goals.
    pub indices: Vec<Counter>,
    pub formula: ExprId,
    pub hints: Vec<Hint>,
}

#[derive(Clone, Copy, Debug)]
pub struct Hint {
    /// A name, perhaps with indices.
    pub target: ExprId,
    pub proposal: Proposal,
}

#[derive(Clone, Copy, Debug)]
pub enum Proposal {
    /// `by B = T`
    Value(ExprId),
    /// `by B where G`
    Property(ExprId),
    /// `B` in `by B, C where G`
    WithNext,
}

impl Proposal {
    pub fn expression(self) -> Option<ExprId> {
        match self {
            Self::Value(expression) | Self::Property(expression) => Some(expression),
            Self::WithNext => None,
        }
    }
}

/// What a named goal says about its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Claim {
    /// It is valid.
    Theorem,
    /// It is not valid.
    Nontheorem,
    /// It is satisfiable, or valid.
    Example,
}

impl Claim {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Theorem => "theorem",
            Self::Nontheorem => "nontheorem",
            Self::Example => "example",
        }
    }
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Without the semicolon.
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Header(Name),
    Formula(ExprId),
    Goal(Goal),
    Variables(Sort, Bindings),
    Definition(Definition),
    Alphabet(Name, Vec<Name>),
    Automaton(Automaton),
    Constant(Name, ExprId),
    Assert(ExprId),
    Execute(ExprId),
    Verify(Option<Name>, ExprId),
    Include(Name),
    Use(Vec<Name>),
    DefaultWhere(Sort, Name, ExprId),
    /// `allpos` with a set, `lastpos` with a node.
    Positions(Sort, Name),
    /// A state space and those of its two successors.
    Guide(Vec<GuideRule>),
    /// Each with its position or its type, if it has one.
    Universes(Vec<(Name, Option<Name>)>),
    Type(Name, Vec<Variant>),
    /// Free variables for values of recursive types.
    Trees(Bindings),
}

impl StatementKind {
    /// The names that it declares for the formulas after it. The name of a goal is not one.
    pub fn declared_names(&self) -> Vec<Name> {
        match self {
            Self::Variables(_, bindings) | Self::Trees(bindings) => bindings.names().collect(),
            Self::Definition(Definition { name, .. })
            | Self::Alphabet(name, _)
            | Self::Automaton(Automaton { name, .. })
            | Self::Constant(name, _)
            | Self::Type(name, _)
            | Self::Positions(_, name) => vec![*name],
            Self::Guide(rules) => rules.iter().map(|rule| rule[0]).collect(),
            Self::Universes(universes) => universes.iter().map(|&(name, _)| name).collect(),
            Self::Header(_)
            | Self::Formula(_)
            | Self::Goal(..)
            | Self::Assert(_)
            | Self::Execute(_)
            | Self::Verify(..)
            | Self::Include(_)
            | Self::Use(_)
            | Self::DefaultWhere(..) => Vec::new(),
        }
    }
}

pub type GuideRule = Box<[Name; 3]>;

#[derive(Debug)]
pub struct Variant {
    pub name: Name,
    /// Each with its type.
    pub components: Vec<(Name, Name)>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub kind: DefinitionKind,
    pub name: Name,
    /// With some, it is a family of definitions.
    pub indices: Vec<Name>,
    pub parameters: Vec<Parameter>,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    Predicate,
    Macro,
    Set,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// `None` repeats the kind of the parameter before, unless that is a predicate.
    pub kind: Option<ParameterKind>,
    pub declared: Declarator,
    pub restriction: Option<ExprId>,
}

impl Parameter {
    pub fn plain(kind: ParameterKind, name: Name) -> Self {
        Self { kind: Some(kind), declared: Declarator::plain(name), restriction: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Variable(Sort),
    Universe,
    /// With the sorts of its own parameters.
    Predicate(Vec<Sort>),
}

#[derive(Debug)]
pub struct Automaton {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub clauses: Vec<Clause>,
    /// In place of the clauses.
    pub file: Option<Name>,
}

#[derive(Debug)]
pub enum Clause {
    /// The words that name the condition, as in `parity max even`, and its data.
    Accept(Vec<Name>, Acceptance),
    Start(Vec<Name>),
    /// States, guard and moves.
    Rule(Vec<Name>, ExprId, ExprId),
}

#[derive(Debug)]
pub enum Acceptance {
    Priorities(Vec<(Name, Name)>),
    Sets(Vec<Vec<Name>>),
    Pairs(Vec<(Vec<Name>, Vec<Name>)>),
}
