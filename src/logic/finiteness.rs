//! Which sets are finite. This file alone finds that out, and [`Kind::Finite`] alone records it.
//!
//! A variable is finite by its header, or because a formula that must hold of it says so; then a new variable of the
//! narrower kind is put for it everywhere. No engine looks at formulas to learn what is finite, so no later step that
//! drops or weakens a conjunct can lose the fact.

use super::{Atom, Builder, Formula, Goal, Kind, NodeTerm, Outermost, SetTerm, Shape, Term, Var};
use crate::budget::Limited;

/// A variable of a narrower kind, and the set that it stands for.
pub struct Narrowing {
    pub var: Var,
    pub value: Term,
}

impl SetTerm {
    /// Whether the form of the term shows that it is finite.
    pub fn is_finite(&self) -> bool {
        match self {
            Self::Empty | Self::Nodes(_) | Self::Between(_) => true,
            Self::Var(var) => var.kind() == Kind::Finite,
            Self::Regular(set) => set.is_finite(),
            Self::Inter(parts) => parts.iter().any(Self::is_finite),
            Self::Union(_) | Self::Successor(..) | Self::Step(..) => self.parts().iter().all(Self::is_finite),
            Self::All | Self::Complement(_) | Self::Fixpoint(..) | Self::Bound(_) => false,
        }
    }

    /// The kind of a variable that stands for it.
    pub fn kind(&self) -> Kind {
        if self.is_finite() { Kind::Finite } else { Kind::Set }
    }
}

impl Formula {
    /// Whether a conjunct is `finite(var)` or `singleton(var)`, which makes "exists `var`" of this formula a weak
    /// quantifier. For "for all", ask the negated body.
    pub fn says_finite(&self, var: Var) -> bool {
        /// Shared conjunctions can be exponentially large as trees, so the search stays out of larger ones.
        const LARGEST_SEARCHED: u32 = 1 << 16;
        let Some(index) = self.position(var).filter(|_| !self.negated) else { return false };
        let parameter = Var::numbered(var.kind(), index);
        match self.shape() {
            Shape::Atom(Atom::Finite(set) | Atom::Singleton(set)) => *set == SetTerm::Var(parameter),
            Shape::And(parts) => parts.iter().any(|part| part.size() < LARGEST_SEARCHED && part.says_finite(parameter)),
            _ => false,
        }
    }
}

impl Builder<'_> {
    /// The kind that the conjuncts confine the set `var` to, if that is narrower than its own.
    pub fn narrower_kind(&self, var: Var, conjuncts: &[Formula]) -> Option<Kind> {
        if var.kind() <= Kind::Node {
            return None;
        }
        let own = SetTerm::Var(var);
        // A fixed point or an automaton cannot take `{x}` for a set.
        let singleton = if conjuncts.iter().any(Formula::has_fixpoint_or_machine) { Kind::Finite } else { Kind::Node };
        let implied = |conjunct: &Formula| match conjunct.atom()? {
            _ if conjunct.negated => None,
            Atom::Singleton(set) if set == own => Some(singleton),
            Atom::Finite(set) if set == own => Some(Kind::Finite),
            Atom::Subset(small, large) | Atom::SetEqual(small, large) if small == own && large.is_finite() => {
                Some(Kind::Finite)
            }
            _ => None,
        };
        conjuncts.iter().filter_map(implied).min().filter(|&kind| kind < var.kind())
    }

    /// What to put for the set `var`, given its [narrower kind](Self::narrower_kind).
    pub(super) fn narrowing(&mut self, var: Var, kind: Kind) -> Narrowing {
        let new = self.variable(kind, self.name(var));
        let set = if kind == Kind::Node { SetTerm::nodes(vec![NodeTerm::var(new)]) } else { SetTerm::Var(new) };
        Narrowing { var: new, value: Term::Set(set) }
    }

    /// The same goal with finite variables for those that are finite in every question about it.
    pub fn narrow_goal(&mut self, goal: &Goal) -> Limited<Goal> {
        // Of an open goal both the formula and its negation are asked, and of "for all" also the assumption alone.
        let is_finite = |var: Var| {
            goal.assumption.says_finite(var)
                || match goal.outermost {
                    Outermost::Free => false,
                    Outermost::Exists => goal.formula.says_finite(var),
                    Outermost::Forall => !goal.assumption.mentions(var) && (!goal.formula.clone()).says_finite(var),
                }
        };
        let mut narrowed = goal.clone();
        let mut renaming: Vec<(Var, Var)> = Vec::new();
        for variable in &mut narrowed.variables {
            if variable.var.kind() == Kind::Set && is_finite(variable.var) {
                let new = self.narrowing(variable.var, Kind::Finite).var;
                renaming.push((std::mem::replace(&mut variable.var, new), new));
            }
        }
        let (old, new): (Vec<Var>, Vec<Term>) = renaming.into_iter().map(|(old, new)| (old, Term::var(new))).unzip();
        narrowed.assumption = self.apply(&goal.assumption, &old, new.clone())?;
        narrowed.formula = self.apply(&goal.formula, &old, new)?;
        Ok(narrowed)
    }
}
