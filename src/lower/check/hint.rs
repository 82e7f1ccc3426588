//! Hints: each is checked at the "exists" that binds its variable, and left with that variable.

use super::binder::Bound;
use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::lower::Lowered;
use crate::lower::program::{Argument, Hint};
use crate::syntax::tree::{self, Bindings, ExprId, ExprKind, Name, Proposal};

/// The hints of the goal being checked.
#[derive(Default)]
pub struct Hints(Vec<Pending>);

#[derive(Clone)]
struct Pending {
    targets: Vec<ExprId>,
    /// A term, or with `is_property` a formula.
    proposal: ExprId,
    is_property: bool,
    uses: usize,
}

impl Hints {
    fn uses(&self) -> usize {
        self.0.iter().map(|hint| hint.uses).sum()
    }
}

impl Checker<'_> {
    pub(super) fn hints(&self, hints: &[tree::Hint]) -> Lowered<Hints> {
        let (mut pending, mut targets) = (Vec::new(), Vec::new());
        for hint in hints {
            targets.push(hint.target);
            let (proposal, is_property) = match hint.proposal {
                Proposal::WithNext => continue,
                Proposal::Value(_) if targets.len() > 1 => break,
                Proposal::Value(term) => (term, false),
                Proposal::Property(property) => (property, true),
            };
            pending.push(Pending { targets: std::mem::take(&mut targets), proposal, is_property, uses: 0 });
        }
        if let Some(&idle) = targets.first() {
            return advise(
                self.tree[idle].span,
                "this hint says nothing",
                "write `by B = TERM` or `by B where FORMULA`",
            );
        }
        Ok(Hints(pending))
    }

    /// Runs the check of a goal's formula with its hints, and says whether one was used.
    pub(super) fn with_hints<T>(
        &mut self,
        hints: &mut Hints,
        check: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<bool> {
        let before = hints.uses();
        self.locals.hints = std::mem::take(hints);
        check(self)?;
        *hints = std::mem::take(&mut self.locals.hints);
        Ok(hints.uses() > before)
    }

    /// In a family of goals it is enough that one uses a hint.
    pub(super) fn require_used(&self, hints: &Hints) -> Lowered<()> {
        let Some(unused) = hints.0.iter().find(|hint| hint.uses == 0) else { return Ok(()) };
        let name = self.target_name(unused.targets[0]);
        let message = format!("the goal does not claim that some `{}` exists", self.spelling(name));
        advise(
            name.span,
            message,
            "a hint names the variable of an \"exists\" in the goal's own text, outside its premises",
        )
    }

    fn target_name(&self, target: ExprId) -> Name {
        match self.tree[target].kind {
            ExprKind::Name(name) | ExprKind::Indexed(name, ..) => name,
            _ => unreachable!("the grammar has no other target"),
        }
    }

    /// Checks the hints for an "exists" whose variables have just come into scope.
    pub(super) fn attach_hints(&mut self, list: &Bindings, bound: &Bound) -> Lowered<()> {
        // A hint has no hints of its own, and brings no variable into the goal.
        let (Hints(mut hints), mentions, uses) =
            (std::mem::take(&mut self.locals.hints), self.mentions.len(), self.locals.uses.len());
        for (rank, hint) in hints.iter_mut().enumerate() {
            self.budget.spend(hint.targets.len() * list.variables.len())?;
            let names = Vec::from_iter(hint.targets.iter().map(|&target| self.target_name(target).symbol));
            if list.names().any(|name| names.contains(&name.symbol))
                && names.iter().all(|&own| self.locals.get(own).is_some())
            {
                self.attach(hint, rank, bound)?;
                hint.uses += 1;
            }
        }
        self.locals.hints = Hints(hints);
        self.mentions.truncate(mentions);
        self.locals.uses.truncate(uses);
        Ok(())
    }

    fn attach(&mut self, hint: &Pending, rank: usize, bound: &Bound) -> Lowered<()> {
        let (mut targets, span) = (Vec::new(), self.tree[hint.targets[0]].span);
        for &target in &hint.targets {
            match self.spread(target)? {
                Some(members) => targets.extend(members),
                None => targets.push(self.resolve(self.bare_name(target)?)?),
            }
        }
        let mut hinted = Vec::from_iter(targets.iter().flat_map(|&target| self.variables_in(target)));
        let had_length = self.state.program.depends_on_length;
        let proposals = match targets[..] {
            _ if hint.is_property => {
                hinted.retain(|variable| bound.variables.binary_search(variable).is_ok());
                // A guard of another variable would make the property one of that variable too.
                let guards = if hinted.len() == bound.variables.len() { &bound.guards[..] } else { &[] };
                let conjuncts = [guards, &[self.formula(hint.proposal)?]].concat();
                vec![Hint::Property(self.all_of(conjuncts, span)); hinted.len()]
            }
            [Entity::Variable(variable)] => {
                vec![Hint::Value(self.argument(hint.proposal, self.state.program[variable].sort)?, rank)]
            }
            [Entity::Labelling(labelling)] => {
                let sets = self.labelled(hint.proposal, self.state.labellings[labelling].alphabet)?;
                sets.into_iter().map(|set| Hint::Value(Argument::Set(set), rank)).collect()
            }
            _ => {
                return advise(
                    span,
                    "a term is the value of one variable",
                    "give each its own, as in `by C[1] = …, C[2] = …`",
                );
            }
        };
        if self.state.program.depends_on_length != had_length {
            let cause = "a hint cannot depend on the length of the word unless an earlier statement does";
            return fail(span, cause);
        }
        for (variable, proposal) in hinted.into_iter().zip(proposals) {
            if self.edit(variable).hint.replace(proposal).is_some() {
                return fail(span, "this variable already has a hint");
            }
        }
        Ok(())
    }
}
