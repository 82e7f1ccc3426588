//! The techniques for slow goals agree with the plain procedure, which on small inputs would win every race.

use fastrand::Rng;

use super::generator::Generator;
use super::table::Table;
use super::{attempt, bounded, compiled, for_seeds, goal, pick, vary_thresholds};
use crate::automata::learning::{Conjunct, Conjunction};
use crate::automata::{Automaton, Context, Junction, Placed, SideBySide, tracks};
use crate::budget::Exhausted;
use crate::decide::algebra::Alternating;
use crate::decide::export::Class;
use crate::decide::search::{Ending, Search};
use crate::decide::{Cache, Engine, Failure, Settings, Truth};
use crate::render::compiled::Format;
use crate::tuning::{Technique, Tuning};

fn placed(automaton: &Automaton) -> Placed<&Automaton> {
    Placed { automaton, variables: vec![0, 1] }
}

#[test]
fn the_three_emptiness_games_agree_and_their_examples_are_accepted() {
    for_seeds(600, |random| {
        let directions = pick(random, &[1, 2, 2, 3]);
        let tables: Vec<_> =
            (0..random.usize(1..=3)).map(|_| (Table::random_with(random, directions), random.bool())).collect();
        let (tuning, reduces) = (vary_thresholds(Tuning::default(), random), random.bool());
        let games = bounded("", |budget| {
            let (context, mut automata, mut signed) = (Context { budget, tuning }, Vec::new(), Vec::new());
            for (table, complemented) in &tables {
                let own = table.automaton(budget)?;
                let own = if reduces { own.reduce(context)? } else { own.merge(context)? };
                signed.push(if *complemented { own.dual(budget)? } else { table.automaton(budget)? }.merge(context)?);
                automata.push((own, *complemented));
            }
            let parts: Vec<_> = signed.iter().map(placed).collect();
            let conjuncts: Vec<_> = automata
                .iter()
                .map(|(own, complemented)| Conjunct { part: placed(own), complemented: *complemented })
                .collect();
            Ok([
                Automaton::join(directions, Junction::And, &parts, budget)?.merge(context)?.emptiness(context)?,
                SideBySide::new(directions, &parts, budget)?.emptiness(context)?,
                Conjunction::new(directions, &conjuncts, context)?.emptiness(context)?,
            ])
        })?;
        let examples = games.map(|game| game.example.unwrap());
        assert!(examples.iter().all(|example| example.is_some() == examples[0].is_some()), "{tables:?}");
        for example in examples.iter().flatten() {
            let bit = |letter: &[_], variable| usize::from(letter.contains(&tracks::member(variable))) << variable;
            let tree = example.map(|letter| bit(letter, 0) + bit(letter, 1));
            assert!(tables.iter().all(|(table, complemented)| table.accepts(&tree) != *complemented), "{tables:?}");
        }
        Some(())
    });
}

#[test]
fn learning_and_proposals_find_an_example_exactly_if_the_plain_search_does() {
    for_seeds(250, |random| {
        let (text, sign) = (Generator::new(random).problem(0..=3, 4).text(), random.bool());
        let tuning = vary_thresholds(Tuning::default(), random);
        let (goal, settings) = (goal(&text, tuning), Settings { tuning, ..Settings::default() });
        // Inside `None` if no guess has worked.
        let has_example = |ending| {
            bounded(&text, |budget| {
                let cache = Cache::default();
                let mut search = Search::<Alternating>::for_goal(&goal, settings, &cache, budget);
                let question = search.question(&goal, sign)?;
                match search.satisfy_by(ending, question) {
                    Err(Failure::Exhausted(Exhausted::Size(_))) if ending == Ending::Proposals => Ok(None),
                    found => Ok(Some(found?.is_some())),
                }
            })
        };
        let expected = has_example(Ending::Plain)?;
        assert_eq!(has_example(Ending::Learning)?, expected, "with {tuning:?}: {text}");
        assert_eq!(has_example(Ending::Proposals)?.or(expected), expected, "with {tuning:?}: {text}");
        Some(())
    });
}

/// A Boolean combination of conditions on the path `P` and the sets `A`, `B` and `C`.
fn condition(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        let name = pick(random, &["often", "often", "~often", "~often", "meets", "~meets"]);
        return format!("{name}(P, {})", pick(random, &["A", "B", "C", "~A"]));
    }
    let shallower = random.u32(..depth);
    let (left, right) = (condition(random, depth - 1), condition(random, shallower));
    format!("({left} {} {right})", pick(random, &["&", "|", "=>", "<=>"]))
}

#[test]
fn a_condition_on_paths_means_the_same_in_stages_and_without_guesses() {
    const PREDICATES: &str = "
        pred path(var2 P) = root in P & (all1 x: (x in P => (x.0 in P <=> x.1 notin P)) & (x notin P => x.0 notin P & x.1 notin P));
        pred often(var2 P, X) = all1 x in P: ex1 y in P: x < y & y in X;
        pred meets(var2 P, X) = ex1 x in P: x in X;";
    const SETS: [&str; 8] = ["/0*/", "/.*1/", "/.*0/", "/(..)*/", "/1.*/", "/0*1*/", "/.*01/", "/10/"];
    for_seeds(30, |random| {
        let guard = pick(random, &["path(P)", "path(P)", "path(P) & P sub B union C"]);
        let formula = format!("ex2 P: {guard} & {}", condition(random, 2));
        let text = format!("{PREDICATES} var2 A, B, C; {formula};");
        let automaton = compiled(&text, Class::Alternating, false, Format::Automaton)??;
        for _ in 0..4 {
            let [a, b, c] = [(); 3].map(|()| pick(random, &SETS));
            let claim = format!(
                "{PREDICATES}{automaton} pred p(var2 A, B, C) = {formula}; compiled({a}, {b}, {c}) <=> p({a}, {b}, {c});"
            );
            let at_once = Tuning::default().without(Technique::Stages);
            assert_eq!(attempt(&claim, Engine::Parity, at_once)??.truth, Truth::Valid, "{claim}");
        }
        Some(())
    });
}
