//! The whole emptiness game, with the letters kept, solved and checked.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::exhibit::{Derivation, Parity};
use super::gap::{Gap, within};
use super::strategy::Strategy;
use super::subformula::{Subformula, Top};
use crate::automata::{Automaton, Move, Placed, State};
use crate::budget::{Budget, Limited};
use crate::decide::algebra::{Algebra, Environment, Spelling};
use crate::decide::compiler::{Compiler, placed};
use crate::decide::{Cache, Engine, Failure, Settings, trace};
use crate::game::{self, GameBuilder, Player, Priority, Vertex};
use crate::logic::{Formula, Goal, Var};
use crate::tuning::{Technique, Tuning};

const WORK: u64 = 60_000_000;
/// What a try with fewer reductions may take more than the first.
const SPARE_WORK: u64 = 5_000_000;
/// Two states with two transitions each.
const ENOUGH_VISITS: usize = 6;

/// The game that Automaton (Even) wins exactly if a nondeterministic automaton accepts some tree.
pub struct Emptiness {
    pub automaton: Parity,
    /// How that automaton came from an alternating one, if it did.
    pub derivation: Option<Derivation>,
    /// Whether reductions were left out, because they had settled the question already.
    pub unreduced: bool,
    /// How the letters spell the variables.
    pub spelling: Spelling,
    /// For each variable of the automaton, its place among those of the goal.
    pub variables: Vec<usize>,
    /// One for each state, in order, and then the transitions. Play starts at the first.
    pub positions: Vec<Position>,
}

#[derive(Clone)]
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

    fn richness(&self) -> Richness {
        let strategy = Strategy::positional(self);
        Richness { has_endless_play: strategy.allows_an_endless_play(), visits: strategy.visits.len() }
    }

    /// Automaton's strategy is worth seeing as soon as it builds anything. Pathfinder's takes a few states and a cycle.
    fn is_worth_playing(&self) -> bool {
        let Richness { has_endless_play, visits } = self.richness();
        match self.winner() {
            Player::Even => has_endless_play || visits > 2,
            Player::Odd => has_endless_play && visits >= ENOUGH_VISITS,
        }
    }
}

/// How much the winner's strategy leaves to play. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Richness {
    has_endless_play: bool,
    visits: usize,
}

/// How an engine keeps the free variables within their ranges.
type Conjunction = fn(&Environment, Vec<Placed<Arc<Automaton>>>, &[Var]) -> Limited<Arc<Automaton>>;

/// The game for `question`. The reductions play games of their own, and for a theorem they often leave a constant,
/// which shows nothing. Then the steps from that constant upwards are built again with fewer and fewer of them.
pub fn play<A: Algebra<Automaton = Arc<Automaton>>>(
    goal: &Goal,
    question: &Subformula,
    conjunction: Conjunction,
    settings: Settings,
    budget: &Budget,
) -> Result<Result<Emptiness, Gap>, Failure> {
    let (formula, start) = (&question.formula, budget.spent());
    // The automata of `reduced` get every reduction, and the others those of `tuning`.
    let build = |reduced: &[Formula], tuning: Tuning| -> Limited<_> {
        // A cache that the tries shared would give the reduced constants back.
        let cache = Cache::default();
        let (mut compiler, _) = trace::question::<A>(goal, settings, &cache, budget)?;
        for part in reduced {
            compiler.compile(part)?;
        }
        compiler.env.context.tuning = tuning;
        let whole = placed(compiler.compile(formula)?, formula, formula.vars());
        let automaton = conjunction(&compiler.env, vec![whole], formula.vars())?;
        let place = |var: &Var| goal.variables.iter().take_while(|own| own.var != *var).count();
        let mut game = Emptiness::of::<A>(automaton, formula.vars().iter().map(place).collect(), &compiler.env)?;
        game.unreduced = tuning != settings.tuning;
        Ok(solve(&mut game.positions, budget)?.map(|()| game))
    };
    let mut game = match within(budget, WORK, || build(&[], settings.tuning)) {
        Ok(found) => found.map_err(Failure::Internal)?,
        Err(gap) => return Ok(Err(gap)),
    };
    if game.is_worth_playing() {
        return Ok(Ok(game));
    }
    let (work, cache) = (budget.spent() - start + SPARE_WORK, Cache::default());
    let search = || below_the_constants(question, &mut trace::question::<A>(goal, settings, &cache, budget)?.0);
    let Ok(reduced) = within(budget, work, search) else { return Ok(Ok(game)) };
    let fewer = settings.tuning.without(Technique::Trivial);
    let fewest = fewer.without(Technique::Simulation).without(Technique::Antichains);
    for (reduced, tuning) in [(&reduced[..], fewer), (&reduced, fewest), (&[], fewest)] {
        // Without any reduction the game can be huge, so that is only for one in which every play gets stuck.
        if game.is_worth_playing() || reduced.is_empty() && game.richness().has_endless_play {
            break;
        }
        let Ok(other) = within(budget, work, || build(reduced, tuning)) else { continue };
        let other = other.map_err(Failure::Internal)?;
        if other.winner() != game.winner() {
            return Err(Failure::Internal("a reduction has changed the winner of the emptiness game".into()));
        } else if other.richness() > game.richness() {
            game = other;
        }
    }
    Ok(Ok(game))
}

/// The largest proper subformulas whose reduced automata are no constants.
fn below_the_constants<A: Algebra>(question: &Subformula, compiler: &mut Compiler<A>) -> Limited<Vec<Formula>> {
    let (mut pending, mut seen, mut found) = (vec![question.clone()], FxHashSet::default(), Vec::new());
    while let Some(whole) = pending.pop() {
        let parts = match whole.top() {
            Top::Constant(_) | Top::Atom(_) => Vec::new(),
            Top::Not(part) | Top::Exists(_, _, part) => vec![part],
            Top::And(parts) | Top::Or(parts) => parts,
            Top::Iff(sides) => sides.into_iter().flat_map(|side| [side.negated(), side]).collect(),
        };
        for part in parts.into_iter().filter(|part| seen.insert(part.formula.clone())) {
            match A::as_constant(&compiler.compile(&part.formula)?) {
                Some(_) => pending.push(part),
                None => found.push(part.formula),
            }
        }
    }
    Ok(found)
}

impl Emptiness {
    /// The game of an engine's automaton, not yet solved.
    fn of<A: Algebra>(operand: Arc<Automaton>, variables: Vec<usize>, env: &Environment) -> Limited<Self> {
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
        Ok(Self {
            positions: positions(&automaton, budget)?,
            automaton: Parity { accepting: None, ..Parity::of(automaton, budget)? },
            derivation,
            unreduced: false,
            spelling: if A::ENGINE == Engine::Textbook { Spelling::Singletons } else { Spelling::Ways },
            variables,
        })
    }
}

/// Gives each position its winner and its choice. `Err` inside if the solution fails its check.
pub(super) fn solve(positions: &mut [Position], budget: &Budget) -> Limited<Result<(), String>> {
    let mut arena = GameBuilder::default();
    for position in positions.iter() {
        arena.add_vertex(position.owner(), Priority(0));
    }
    for (from, position) in (0..).zip(positions.iter()) {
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
    for (vertex, position) in arena.vertices().zip(positions) {
        position.winner = solution.winner(vertex);
        position.choice = arena.successors(vertex).iter().position(|&to| Some(to) == solution.choice(vertex));
    }
    Ok(Ok(()))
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
