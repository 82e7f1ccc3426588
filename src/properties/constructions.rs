//! The constructions and reductions keep what random alternating parity automata accept.

use super::generator::regular_set;
use super::table::Table;
use super::{bounded, for_seeds, pick, vary_thresholds};
use crate::automata::alternation::projection::Range;
use crate::automata::membership::LetterTree;
use crate::automata::{Automaton, Context, Junction, Placed, nondeterministic, tracks};
use crate::budget::{Budget, Limited};
use crate::regular::RegularTree;
use crate::tuning::{Technique, Tuning};

/// Asserts that the automaton which `construct` makes of a random one accepts the same trees, or with `complement`
/// the others. The techniques and thresholds are random too.
fn assert_language(
    count: u64,
    complement: bool,
    construct: impl Fn(Automaton, Context) -> Limited<Automaton> + Send + Sync,
) {
    for_seeds(count, |random| {
        let (table, chance) = (Table::random(random), pick(random, &[0.0, 0.3]));
        let off = Technique::ALL.into_iter().filter(|_| random.f64() < chance).map(|entry| entry.0);
        let tuning = vary_thresholds(off.fold(Tuning::default(), Tuning::without), random);
        let result = bounded("", |budget| Ok(construct(table.automaton(budget)?, Context { budget, tuning })?))?;
        for _ in 0..10 {
            let (sets, budget) = ([0, 1].map(|_| regular_set(random, table.directions, 3)), Budget::unlimited());
            let tree = RegularTree::product(table.directions, &sets.each_ref(), &budget).unwrap();
            let letters: LetterTree = tree.map(|bits| (0..2).filter(|&bit| bits[bit]).map(tracks::member).collect());
            let expected =
                table.accepts(&tree.map(|bits| usize::from(bits[0]) + 2 * usize::from(bits[1]))) != complement;
            assert_eq!(result.accepts(&letters, &budget), Ok(expected), "{table:?} on {tree:?} with {tuning:?}");
        }
        Some(())
    });
}

#[test]
fn hiding_the_tracks_of_the_gathered_readers_is_the_projection() {
    for_seeds(150, |random| {
        let tables = [(); 3].map(|()| Table::random_with(random, 1));
        let sets = [(); 6].map(|()| regular_set(random, 1, 4));
        let verdicts = |in_two_steps: bool| {
            bounded("", |budget| {
                let parts = tables.iter().map(|table| table.automaton(budget)).collect::<Limited<Vec<_>>>()?;
                let parts: Vec<_> = parts.iter().map(|automaton| Placed { automaton, variables: vec![0, 1] }).collect();
                let context = Context { budget, tuning: Tuning::default() };
                let either = Automaton::join(1, Junction::Or, &parts, budget)?.merge(context)?;
                let projection = if in_two_steps {
                    let (gathered, hidden) = (either.gather_readers(&[1], Range::Sets, context)?, tracks::member(1));
                    assert!(gathered.has_one_reader_a_node(&[hidden], budget)?);
                    gathered
                        .with_tracks(budget, |new, track| Ok((track != hidden).then(|| new.literal(track, true))))?
                } else {
                    either.project(&[1], Range::Sets, context)?
                };
                let trees = sets.iter().map(|set| set.map(|&bit| Vec::from_iter(bit.then(|| tracks::member(0)))));
                Ok(trees.map(|tree| projection.accepts(&tree, budget)).collect::<Limited<Vec<_>>>()?)
            })
        };
        assert_eq!(verdicts(true)?, verdicts(false)?, "{tables:?}");
        Some(())
    });
}

fn without_alternation(automaton: Automaton) -> Automaton {
    assert!(automaton.is_nondeterministic());
    automaton
}

#[test]
fn membership_agrees_with_the_membership_game() {
    assert_language(200, false, |automaton, _| Ok(automaton));
}

#[test]
fn an_automaton_and_its_dual_split_the_trees() {
    assert_language(200, true, |automaton, context| automaton.dual(context.budget));
}

#[test]
fn an_automaton_and_its_pruned_complement_split_the_trees() {
    assert_language(1000, true, |automaton, Context { budget, .. }| {
        let reduced = automaton.reduce(Context { budget, tuning: Tuning::default() })?;
        reduced.complement(Context { budget, tuning: Tuning::default().with_lowered_thresholds(0) })
    });
}

#[test]
fn the_reductions_keep_the_language() {
    assert_language(500, false, |automaton, context| automaton.reduce(context));
}

#[test]
fn moving_priorities_to_states_keeps_the_language() {
    assert_language(200, false, |automaton, context| {
        automaton.with_state_priorities(|priority| priority, context.budget)
    });
}

#[test]
fn removing_alternation_keeps_the_language() {
    assert_language(150, false, |automaton, context| {
        automaton.merge(context)?.remove_alternation(context)?.reduce(context).map(without_alternation)
    });
}

#[test]
fn an_automaton_and_its_nondeterministic_complement_split_the_trees() {
    assert_language(150, true, |automaton, context| {
        nondeterministic::complement(&automaton, context).map(without_alternation)
    });
}
