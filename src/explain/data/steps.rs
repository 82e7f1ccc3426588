//! The subformulas of a goal in the order in which their automata are built.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::exhibit::{Derivation, Exhibit, Shown};
use super::gap::{Gap, within};
use super::subformula::{Subformula, Top};
use crate::budget::{Budget, Limited};
use crate::decide::compiler::Compiler;
use crate::decide::{Cache, Settings, trace};
use crate::logic::{Fingerprint, Goal, Name};

/// The subformulas nearest to the top are shown.
const MOST_STEPS: usize = 250;
/// For one automaton, and for all of them.
const STEP_WORK: u64 = 30_000_000;
const TOTAL_WORK: u64 = 80_000_000;

/// A subformula and its automaton.
pub struct Step {
    pub formula: Subformula,
    /// The variables that it quantifies at once.
    pub bound: Vec<Name>,
    /// The steps of its operands; `None` if there are too many steps to show them.
    pub parts: Option<Vec<usize>>,
    pub automaton: Result<Exhibit, Gap>,
    /// The most states that its construction had before reduction.
    pub built: usize,
    pub derivation: Option<Derivation>,
}

/// The variables that the engine quantifies in one step at the top of a formula, and the operands of that step.
fn operands<A: Shown>(formula: &Subformula) -> (Vec<Name>, Vec<Subformula>) {
    match formula.top() {
        Top::Constant(_) | Top::Atom(_) => (Vec::new(), Vec::new()),
        Top::Not(operand) => (Vec::new(), vec![operand]),
        Top::And(parts) | Top::Or(parts) => (Vec::new(), parts),
        Top::Iff(sides) => (Vec::new(), sides.into()),
        Top::Exists(name, kind, mut body) => {
            let mut bound = vec![name];
            while let Top::Exists(name, inner, rest) = body.top()
                && inner == kind
                && A::projects_blocks(kind)
            {
                bound.push(name);
                body = rest;
            }
            (bound, vec![body])
        }
    }
}

/// The steps for the first question about a goal.
pub fn follow<A: Shown>(goal: &Goal, settings: Settings, budget: &Budget) -> Limited<Vec<Step>> {
    let cache = Cache::default();
    let (compiler, question) = trace::question::<A>(goal, settings, &cache, budget)?;
    let mut formulas = IndexSet::<_, FxBuildHasher>::from_iter([Subformula::of(question, goal)]);
    let mut outlines = Vec::new();
    while let Some(formula) = formulas.get_index(outlines.len()) {
        let (bound, parts) = operands::<A>(formula);
        let fits = formulas.len() + parts.iter().filter(|part| !formulas.contains(*part)).count() <= MOST_STEPS;
        let parts = fits.then(|| parts.into_iter().map(|part| formulas.insert_full(part).0).collect());
        outlines.push(Outline { bound, parts, step: None });
    }
    let (formulas, end) = (formulas.into_iter().collect(), budget.spent() + TOTAL_WORK);
    let mut walk = Walk { compiler, budget, end, formulas, outlines, built: FxHashMap::default(), steps: Vec::new() };
    walk.visit(0);
    Ok(walk.steps)
}

/// A subformula that will be shown.
struct Outline {
    bound: Vec<Name>,
    /// The positions of their outlines.
    parts: Option<Vec<usize>>,
    step: Option<usize>,
}

struct Walk<'a, A: Shown> {
    compiler: Compiler<'a, A>,
    budget: &'a Budget,
    /// The work spent at which the allowance ends.
    end: u64,
    /// For each outline.
    formulas: Vec<Subformula>,
    outlines: Vec<Outline>,
    /// States before reduction. A formula that differs from an earlier one only in its names is not built again.
    built: FxHashMap<(Fingerprint, bool), usize>,
    steps: Vec<Step>,
}

impl<A: Shown> Walk<'_, A> {
    fn visit(&mut self, outline: usize) -> usize {
        if let Some(step) = self.outlines[outline].step {
            return step;
        }
        let parts = self.outlines[outline].parts.take();
        let parts = parts.map(|parts| parts.into_iter().map(|part| self.visit(part)).collect::<Vec<_>>());
        let (formula, bound) = (self.formulas[outline].clone(), std::mem::take(&mut self.outlines[outline].bound));
        let ready = parts.iter().flatten().all(|&part| self.steps[part].automaton.is_ok());
        let mut step = Step { formula, bound, parts, automaton: Err(Gap::Waiting), built: 0, derivation: None };
        if ready {
            self.build(&mut step);
        }
        self.outlines[outline].step = Some(self.steps.len());
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn allowance(&self) -> u64 {
        // Atoms and other small steps go on when the allowance has run out.
        self.end.saturating_sub(self.budget.spent()).clamp(STEP_WORK / 300, STEP_WORK)
    }

    fn build(&mut self, step: &mut Step) {
        let (budget, formula) = (self.budget, &step.formula.formula);
        self.compiler.env.built.take();
        step.automaton = within(budget, self.allowance(), || {
            let automaton = self.compiler.compile(formula)?;
            A::exhibit(&self.compiler.env, &automaton)
        });
        let key = (formula.fingerprint(), formula.is_negated());
        step.built = *self.built.entry(key).or_insert(self.compiler.env.built.take());
        let (Ok(result), Some(&[part])) = (&step.automaton, step.parts.as_deref()) else { return };
        let (work, part) = (self.allowance(), &self.steps[part]);
        let Ok(shown) = &part.automaton else { return };
        let derivation = within(budget, work, || {
            let operand = self.compiler.compile(&part.formula.formula)?;
            let env = &self.compiler.env;
            match step.formula.top() {
                _ if A::as_constant(&operand).is_some() => Ok(None),
                Top::Exists(_, kind, _) => {
                    A::derive_projection(env, &operand, (&part.formula.positions(&step.bound), kind), [shown, result])
                }
                _ => A::derive_complement(env, &operand),
            }
        });
        step.derivation = derivation.ok().flatten();
    }
}
