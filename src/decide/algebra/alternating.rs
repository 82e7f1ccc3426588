//! The `parity` and `weak` engines: automata stay alternating, and only a quantifier removes some of the alternation.
//!
//! Both use the same constructions. With only weak quantifiers every automaton is weak, no Safra tree is ever built,
//! and the emptiness game is the Büchi game of the breakpoint construction.

use std::sync::Arc;

use super::letters::Spelling;
use super::parts::{borrowed, complement, finish, projection};
use super::{Algebra, Combination, Environment, Size, Sought, junction, stages};
use crate::automata::alternation::emptiness::Emptiness;
use crate::automata::alternation::projection::Range;
use crate::automata::learning::{Conjunct, Conjunction};
use crate::automata::membership::LetterTree;
use crate::automata::{Automaton, Junction, Placed, SideBySide, nondeterministic, simplest};
use crate::budget::Limited;
use crate::decide::{Engine, Failure, Value, atoms};
use crate::logic::{Atom, Kind, Var};

pub struct Alternating;

/// The automaton for the range of a variable read as a set, unless that is everything.
pub fn range(env: &Environment, vars: &[Var], position: usize) -> Limited<Option<Placed<Arc<Automaton>>>> {
    let automaton = match vars[position].kind() {
        Kind::Node => nondeterministic::singleton(env.directions, env.context.budget)?,
        Kind::Finite => atoms::finite(vars[position], env.directions, env.context.budget)?,
        Kind::Bool | Kind::Set => return Ok(None),
    };
    Ok(Some(Placed { automaton: Arc::new(automaton), variables: vec![position] }))
}

fn finite_ranges(env: &Environment, vars: &[Var]) -> Limited<Vec<Placed<Arc<Automaton>>>> {
    let finite = (0..vars.len()).filter(|&position| vars[position].kind() == Kind::Finite);
    finite.filter_map(|position| range(env, vars, position).transpose()).collect()
}

/// Plays the emptiness game of `automaton`.
pub(super) fn seek(
    env: &Environment,
    automaton: &Automaton,
    spelling: Spelling,
    vars: &[Var],
) -> Result<Sought, Failure> {
    let accepts = |tree: &LetterTree| automaton.accepts(tree, env.context.budget);
    read_example(env, automaton.emptiness(env.context)?, accepts, spelling, vars)
}

/// The values that the winner of an emptiness game spells, checked and simplified.
fn read_example(
    env: &Environment,
    game: Emptiness,
    accepts: impl Fn(&LetterTree) -> Limited<bool>,
    spelling: Spelling,
    vars: &[Var],
) -> Result<Sought, Failure> {
    let size = Size { states: game.macro_states, nodes: game.vertices };
    let Some(tree) = game.example.map_err(Failure::Internal)? else { return Ok(Sought { values: None, size }) };
    let is_example = |tree: &LetterTree| Ok(spelling.values(tree, vars).is_some() && accepts(tree)?);
    if !is_example(&tree)? {
        return Err(Failure::Internal("the automaton rejects the tree that its emptiness game gave".into()));
    }
    Ok(Sought { values: spelling.values(&simplest(tree, is_example, env.context)?, vars), size })
}

impl Alternating {
    /// The automaton that accepts what all `parts` do, with finite sets for the variables that must be finite.
    pub fn conjunction(
        env: &Environment,
        mut parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        parts.extend(finite_ranges(env, vars)?);
        Self::join(env, Junction::And, parts, vars)
    }
}

impl Algebra for Alternating {
    type Automaton = Arc<Automaton>;

    const ENGINE: Engine = Engine::Parity;

    fn constant(env: &Environment, value: bool) -> Arc<Automaton> {
        Arc::new(Automaton::constant(env.directions, value, env.context.budget))
    }

    fn as_constant(automaton: &Arc<Automaton>) -> Option<bool> {
        automaton.as_constant()
    }

    fn size(automaton: &Arc<Automaton>) -> Size {
        Size { states: automaton.state_count(), nodes: automaton.volume() - automaton.state_count() }
    }

    fn footprint(automaton: &Arc<Automaton>) -> usize {
        // It may keep three bits for each pair of states.
        automaton.volume() + automaton.state_count().pow(2) / 32
    }

    fn atom(env: &Environment, atom: &Atom, sign: bool, vars: &[Var]) -> Limited<Arc<Automaton>> {
        finish(env, atoms::signed(atom, sign, vars, env.directions, env.context.budget)?)
    }

    fn not(env: &Environment, automaton: &Arc<Automaton>) -> Limited<Arc<Automaton>> {
        complement(env, automaton)
    }

    fn join(
        env: &Environment,
        junction: Junction,
        parts: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        junction::join(env, junction, parts, vars.len())
    }

    fn projects_blocks(kind: Kind) -> bool {
        kind != Kind::Node
    }

    fn exists(env: &Environment, body: &Arc<Automaton>, positions: &[usize], vars: &[Var]) -> Limited<Arc<Automaton>> {
        let range = match vars[positions[0]].kind() {
            Kind::Bool | Kind::Node => Range::Point,
            Kind::Finite => Range::FiniteSets,
            Kind::Set => Range::Sets,
        };
        projection(env, body, positions, range)
    }

    fn gains_by_stages(env: &Environment, body: &Combination<Arc<Automaton>>) -> Limited<bool> {
        stages::is_worthwhile(env, body)
    }

    fn exists_in_stages(
        env: &Environment,
        body: &Combination<Arc<Automaton>>,
        positions: &[usize],
        vars: &[Var],
    ) -> Limited<Arc<Automaton>> {
        stages::exists(env, body, positions, vars)
    }

    fn example(env: &Environment, parts: Vec<Placed<Arc<Automaton>>>, vars: &[Var]) -> Result<Sought, Failure> {
        let budget = env.context.budget;
        let mut parts: Vec<_> =
            parts.into_iter().map(|part| junction::remove_alternation_early(env, part)).collect::<Limited<_>>()?;
        parts.extend(finite_ranges(env, vars)?);
        if let Some(conjunction) = junction::conjoin_if_cheap(env, &parts, vars.len())? {
            return seek(env, &conjunction, Spelling::Ways, vars);
        }
        let mut all = SideBySide::new(env.directions, &borrowed(&parts), budget)?;
        let game = all.emptiness(env.context)?;
        read_example(env, game, |tree| all.accepts(tree, budget), Spelling::Ways, vars)
    }

    fn example_by_learning(
        env: &Environment,
        mut parts: Vec<Placed<Arc<Automaton>>>,
        complements: Vec<Placed<Arc<Automaton>>>,
        vars: &[Var],
    ) -> Result<Sought, Failure> {
        let (directions, budget) = (env.directions, env.context.budget);
        for (position, var) in vars.iter().enumerate() {
            parts.extend(match var.kind() {
                Kind::Node => {
                    let automaton = Arc::new(nondeterministic::way_ends(directions, budget)?);
                    Some(Placed { automaton, variables: vec![position] })
                }
                _ => range(env, vars, position)?,
            });
        }
        let signed = |parts, complemented| borrowed(parts).into_iter().map(move |part| Conjunct { part, complemented });
        let conjuncts: Vec<_> = signed(&parts, false).chain(signed(&complements, true)).collect();
        let conjunction = Conjunction::new(directions, &conjuncts, env.context)?;
        let accepts = |tree: &LetterTree| conjunction.accepts(tree, budget);
        read_example(env, conjunction.emptiness(env.context)?, accepts, Spelling::Ways, vars)
    }

    fn accepts(env: &Environment, automaton: &Arc<Automaton>, values: &[Value]) -> Limited<bool> {
        automaton.accepts(&Spelling::Ways.tree(env, values)?, env.context.budget)
    }
}
