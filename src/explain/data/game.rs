//! The whole emptiness game, with the letters kept, solved and checked.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::exhibit::{Derivation, Parity};
use super::gap::{Gap, within};
use super::subformula::Subformula;
use crate::automata::{Automaton, Move, Placed, State};
use crate::budget::{Budget, Limited};
use crate::decide::algebra::{Algebra, Environment};
use crate::decide::compiler::placed;
use crate::decide::{Cache, Failure, Settings, trace};
use crate::game::{self, GameBuilder, Player, Priority, Vertex};
use crate::logic::{Goal, Var};
use crate::tuning::Technique;

const WORK: u64 = 60_000_000;
/// For each try at a game that is not over at once.
const SPARE_WORK: u64 = 5_000_000;

/// The game that Automaton (Even) wins exactly if a nondeterministic automaton accepts some tree.
pub struct Emptiness {
    pub automaton: Parity,
    /// How that automaton came from an alternating one, if it did.
    pub derivation: Option<Derivation>,
    /// Whether reductions were left out, because they had settled the question already.
    pub unreduced: bool,
    /// One for each state, in order, and then the transitions. Play starts at the first.
    pub positions: Vec<Position>,
}

pub struct Position {
    pub state: State,
    /// Pathfinder picks one of these moves, which are ordered by direction. `None` where Automaton picks a transition.
    pub clause: Option<Vec<Move>>,
    /// For each transition, or each move of the clause.
    pub successors: Vec<usize>,
    pub winner: Player,
    /// Which successor the owner takes, if the owner is the winner.
    pub choice: Option<usize>,
}

impl Position {
    pub fn owner(&self) -> Player {
        if self.clause.is_some() { Player::Odd } else { Player::Even }
    }
}

impl Emptiness {
    pub fn winner(&self) -> Player {
        self.positions[0].winner
    }

    /// The positions that a play can reach while the winner keeps to the strategy, nearest first.
    pub fn playable(&self) -> Vec<usize> {
        let (mut reached, mut next) = (IndexSet::<_, FxBuildHasher>::from_iter([0]), 0);
        while let Some(&number) = reached.get_index(next) {
            let Position { successors, choice, .. } = &self.positions[number];
            reached.extend(choice.map_or(&successors[..], |choice| &successors[choice..=choice]));
            next += 1;
        }
        reached.into_iter().collect()
    }
}

/// How an engine keeps the free variables within their ranges.
type Conjunction = fn(&Environment, Vec<Placed<Arc<Automaton>>>, &[Var]) -> Limited<Arc<Automaton>>;

/// The game for `question`. The reductions play games of their own and may leave a constant, which shows nothing;
/// then it is built again with fewer of them.
pub fn play<A: Algebra<Automaton = Arc<Automaton>>>(
    goal: &Goal,
    question: &Subformula,
    conjunction: Conjunction,
    settings: Settings,
    budget: &Budget,
) -> Result<Result<Emptiness, Gap>, Failure> {
    let (formula, cache, all) = (&question.formula, Cache::default(), settings.tuning);
    // With `inner` for the operands of the formula, and `outer` for the formula itself.
    let build = |inner, outer| {
        let (mut compiler, _) = trace::question::<A>(goal, Settings { tuning: inner, ..settings }, &cache, budget)?;
        if inner != outer {
            let sign = !formula.is_disjunction();
            for part in formula.shape().parts() {
                compiler.compile(&part.clone().signed(sign))?;
            }
            compiler.env.context.tuning = outer;
        }
        let whole = placed(compiler.compile(formula)?, formula, formula.vars());
        let automaton = conjunction(&compiler.env, vec![whole], formula.vars())?;
        let trivial = automaton.as_constant().is_some();
        Ok((solve(automaton, &compiler.env, outer != all)?, trivial))
    };
    let (mut game, trivial) = match within(budget, WORK, || build(all, all)) {
        Ok(found) => found,
        Err(gap) => return Ok(Err(gap)),
    };
    if trivial && formula.as_constant().is_none() {
        let fewer = all.without(Technique::Trivial);
        let fewest = fewer.without(Technique::Simulation);
        let tries = [(all, fewer), (all, fewest), (fewer, fewer), (fewest, fewest)].into_iter();
        let mut games = tries.filter_map(|(inner, outer)| within(budget, SPARE_WORK, || build(inner, outer)).ok());
        if let Some((longer, _)) = games.find(|(_, trivial)| !trivial) {
            game = longer;
        }
    }
    game.map(Ok).map_err(Failure::Internal)
}

/// `Err` inside if the solution fails its check.
fn solve(operand: Arc<Automaton>, env: &Environment, unreduced: bool) -> Limited<Result<Emptiness, String>> {
    let budget = env.context.budget;
    let shown = Parity::of(operand.clone(), budget)?;
    // The priorities on the way to a node say nothing, but Automaton must not put the node off for ever.
    let (derivation, automaton) = if shown.nondeterministic && !shown.follows_ways {
        (None, operand)
    } else {
        let account = operand.account_of_removal(env.context)?;
        let (derivation, automaton) = Derivation::gathered(operand, account, budget)?;
        (Some(derivation), automaton)
    };
    let mut positions = positions(&automaton, budget)?;
    let mut arena = GameBuilder::default();
    for position in &positions {
        arena.add_vertex(position.owner(), Priority(0));
    }
    for (from, position) in (0..).zip(&positions) {
        for (index, &to) in position.successors.iter().enumerate() {
            let mut to = Vertex(to as u32);
            if let Some(clause) = &position.clause {
                let passage = arena.add_vertex(Player::Even, Priority(clause[index].priority().0.into()));
                arena.add_edge(passage, to);
                to = passage;
            }
            arena.add_edge(Vertex(from), to);
        }
    }
    let arena = arena.build();
    let solution = game::solve(&arena, budget)?;
    if let Err(flaw) = game::check(&arena, &solution, budget)? {
        return Ok(Err(format!("the solution of the emptiness game is wrong: {flaw}")));
    }
    for (vertex, position) in arena.vertices().zip(&mut positions) {
        position.winner = solution.winner(vertex);
        position.choice = arena.successors(vertex).iter().position(|&to| Some(to) == solution.choice(vertex));
    }
    let automaton = Parity { accepting: None, ..Parity::of(automaton, budget)? };
    Ok(Ok(Emptiness { automaton, derivation, unreduced, positions }))
}

/// The positions, not yet solved.
fn positions(automaton: &Automaton, budget: &Budget) -> Limited<Vec<Position>> {
    let position =
        |state, clause, successors| Position { state, clause, successors, winner: Player::Even, choice: None };
    let mut positions: Vec<_> = automaton.states().map(|state| position(state, None, Vec::new())).collect();
    for state in automaton.states() {
        let parts = automaton.diagrams().parts(automaton.transition(state));
        let leaves = parts.iter().filter(|part| part.is_leaf());
        let clauses: IndexSet<_, FxBuildHasher> = leaves.flat_map(|&leaf| automaton.clauses(leaf)).collect();
        budget.spend(parts.len() + 16 * clauses.len())?;
        for clause in clauses {
            let mut moves = clause.to_vec();
            moves.sort_by_key(|step| step.direction());
            let (successors, number) = (moves.iter().map(|step| step.state().index()).collect(), positions.len());
            positions[state.index()].successors.push(number);
            positions.push(position(state, Some(moves), successors));
        }
    }
    Ok(positions)
}
