//! The names that a statement binds around one of its offsets: parameters, indices and bound variables.

use rustc_hash::FxHashSet;

use crate::span::Span;
use crate::syntax::tree::{
    Binding, Bindings, Clause, ExprId, ExprKind, Goal, Name, Parameter, ParameterKind, Range, Sort, StatementKind, Tree,
};

/// A name where it is bound.
pub struct Binder {
    pub name: Name,
    /// `None` if it is no variable, or if its sort depends on where it is used.
    pub sort: Option<Sort>,
    /// What it is, as a sentence.
    pub role: &'static str,
}

const INDEX: &str = "An index.";
const PARAMETER: &str = "A parameter.";
const QUANTIFIED: &str = "Bound by a quantifier.";

/// The outermost first, so a later one hides an earlier one.
pub fn binders_around(tree: &Tree, statement: &StatementKind, offset: u32) -> Vec<Binder> {
    let mut search = Search { tree, offset, found: Vec::new() };
    let mut parts = search.enter_statement(statement);
    while let Some(part) = parts.into_iter().find(|&part| search.is_in(tree[part].span)) {
        search.enter(&tree[part].kind);
        parts = tree[part].kind.children();
    }
    search.found
}

/// Whether the offset lies among the states of an automaton, whose names are their own.
pub fn is_among_states(tree: &Tree, statement: &StatementKind, offset: u32) -> bool {
    let StatementKind::Automaton(automaton) = statement else { return false };
    let has = |span: Span| (span.start..=span.end).contains(&offset);
    let is_in_guard = |clause: &Clause| matches!(clause, Clause::Rule(_, guard, _) if has(tree[*guard].span));
    let first_word = |clause: &Clause| match clause {
        Clause::Accept(words, _) | Clause::Start(words) | Clause::Rule(words, ..) => words.first().copied(),
    };
    let is_in_body = automaton.clauses.first().and_then(first_word).is_some_and(|word| word.span.start <= offset);
    is_in_body && !automaton.clauses.iter().any(is_in_guard)
}

struct Search<'a> {
    tree: &'a Tree,
    offset: u32,
    found: Vec<Binder>,
}

impl Search<'_> {
    fn is_in(&self, span: Span) -> bool {
        (span.start..=span.end).contains(&self.offset)
    }

    /// A name is bound from where it stands.
    fn bind(&mut self, name: Name, sort: Option<Sort>, role: &'static str) {
        if name.span.start <= self.offset {
            self.found.push(Binder { name, sort, role });
        }
    }

    /// An upper-case initial means a set.
    fn sort_by_initial(&self, name: Name) -> Sort {
        if self.tree.spelling(name.symbol).starts_with(char::is_uppercase) { Sort::Set } else { Sort::Node }
    }

    /// Binds what the statement itself does, and gives its expressions.
    fn enter_statement(&mut self, statement: &StatementKind) -> Vec<ExprId> {
        match statement {
            StatementKind::Definition(definition) => {
                for &index in &definition.indices {
                    self.bind(index, None, INDEX);
                }
                self.parameters(&definition.parameters);
                definition.parameters.iter().filter_map(|own| own.restriction).chain([definition.body]).collect()
            }
            StatementKind::Automaton(automaton) => {
                self.parameters(&automaton.parameters);
                let guard = |clause: &Clause| if let Clause::Rule(_, guard, _) = clause { Some(*guard) } else { None };
                automaton.clauses.iter().filter_map(guard).collect()
            }
            StatementKind::Goal(goal) => self.enter_goal(goal),
            StatementKind::DefaultWhere(sort, name, formula) => {
                self.bind(*name, Some(*sort), PARAMETER);
                vec![*formula]
            }
            StatementKind::Variables(_, bindings) => bindings.variables.iter().flat_map(Binding::parts).collect(),
            StatementKind::Formula(formula)
            | StatementKind::Assert(formula)
            | StatementKind::Execute(formula)
            | StatementKind::Verify(_, formula) => vec![*formula],
            _ => Vec::new(),
        }
    }

    /// A hint sees the quantified variables of its goal, wherever they are bound.
    fn enter_goal(&mut self, goal: &Goal) -> Vec<ExprId> {
        for counter in &goal.indices {
            self.bind(counter.name, None, INDEX);
        }
        if goal.hints.first().is_none_or(|hint| self.offset < self.tree[hint.target].span.start) {
            return vec![goal.formula];
        }
        let (mut pending, mut seen) = (vec![goal.formula], FxHashSet::default());
        while let Some(part) = pending.pop() {
            let kind = &self.tree[part].kind;
            if matches!(kind, ExprKind::Quantified(..)) {
                self.enter(kind);
            }
            // The comparisons of a chain share their middle operands.
            pending.extend(kind.children().into_iter().rev().filter(|&child| seen.insert(child)));
        }
        goal.hints.iter().filter_map(|hint| hint.proposal.expression()).collect()
    }

    fn parameters(&mut self, parameters: &[Parameter]) {
        let mut kind = None;
        for parameter in parameters {
            let name = parameter.declared.name;
            kind = parameter.kind.as_ref().or(kind.filter(|kind| !matches!(kind, &&ParameterKind::Predicate(_))));
            let sort = match kind {
                _ if parameter.declared.alphabet.is_some() => Some(Sort::Set),
                Some(ParameterKind::Variable(sort)) => Some(*sort),
                Some(ParameterKind::Universe | ParameterKind::Predicate(_)) => None,
                None => Some(self.sort_by_initial(name)),
            };
            self.bind(name, sort, PARAMETER);
        }
    }

    fn enter(&mut self, expression: &ExprKind) {
        match expression {
            ExprKind::Quantified(quantifier, bindings, _) => {
                let is_index = bindings.variables.iter().any(|own| matches!(own.range, Range::Numbers(..)));
                for name in self.in_scope(bindings) {
                    match is_index {
                        true => self.bind(name, None, INDEX),
                        false => self.bind(name, quantifier.sort.or(Some(self.sort_by_initial(name))), QUANTIFIED),
                    }
                }
            }
            ExprKind::Comprehension(bindings, _) => {
                for name in self.in_scope(bindings) {
                    self.bind(name, None, "Bound by a comprehension.");
                }
            }
            ExprKind::Let(sort, definitions, _) => {
                let is_in_value = definitions.iter().any(|&(_, value)| self.is_in(self.tree[value].span));
                for &(name, _) in definitions.iter().filter(|_| !is_in_value) {
                    self.bind(name, Some(*sort), "Named by `let`.");
                }
            }
            ExprKind::Fixpoint(_, name, _) => self.bind(*name, Some(Sort::Set), "The variable of a fixed point."),
            ExprKind::Tree(equations) => {
                // The equations may mention one another in any order.
                let subtree = |&(name, _): &(Name, ExprId)| Binder { name, sort: None, role: "A subtree." };
                self.found.extend(equations.iter().map(subtree));
            }
            _ => {}
        }
    }

    /// The names of a list that reach the offset. In `x, y in X` the bound lies outside the scope of both.
    fn in_scope(&self, bindings: &Bindings) -> Vec<Name> {
        let is_in_bound = |own: &Binding| {
            !matches!(own.range, Range::Where(_)) && own.parts().iter().any(|&part| self.is_in(self.tree[part].span))
        };
        let mut reaching = &bindings.variables[..];
        if let Some(position) = reaching.iter().position(is_in_bound) {
            let earlier = reaching[..position].iter().rposition(|own| !matches!(own.range, Range::All));
            reaching = &reaching[..earlier.map_or(0, |last| last + 1)];
        }
        reaching.iter().map(|own| own.declared.name).collect()
    }
}
