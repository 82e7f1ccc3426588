//! Different ways to decide one formula agree.

use super::formula::Sort;
use super::generator::Generator;
use super::{assert_valid, attempt, compiled, for_seeds, pick, truth};
use crate::decide::export::Class;
use crate::decide::{Engine, Truth};
use crate::render::compiled::Format;
use crate::tuning::{Technique, Tuning};

#[test]
fn the_engines_agree() {
    for_seeds(200, |random| {
        let text = Generator::new(random).problem(0..=3, 4).text();
        let expected = truth(&text)?;
        for engine in [Engine::Finite, Engine::Weak, Engine::Parity, Engine::Textbook] {
            let tuning = pick(random, &[Tuning::default(), Tuning::default().without_rewriting()]);
            let found = attempt(&text, engine, tuning)?.map_or(expected, |decision| decision.truth);
            assert_eq!(found, expected, "{engine:?} with {tuning:?}: {text}");
        }
        Some(())
    });
}

#[test]
fn no_technique_changes_a_verdict() {
    for_seeds(60, |random| {
        let (text, engine) =
            (Generator::new(random).problem(0..=3, 4).text(), pick(random, &[Engine::Auto, Engine::Parity]));
        let expected = truth(&text)?;
        let all = Technique::ALL.map(|entry| entry.0);
        let several = all.into_iter().filter(|_| random.bool()).fold(Tuning::default(), Tuning::without);
        for tuning in all.map(|technique| Tuning::default().without(technique)).into_iter().chain([several]) {
            assert_eq!(attempt(&text, engine, tuning)??.truth, expected, "{engine:?} with {tuning:?}: {text}");
        }
        Some(())
    });
}

#[test]
fn no_threshold_changes_a_verdict() {
    for_seeds(150, |random| {
        let text = Generator::new(random).problem(0..=3, 4).text();
        let expected = truth(&text)?;
        for seed in [0, random.u64(..), random.u64(..)] {
            let found = attempt(&text, Engine::Auto, Tuning::default().with_lowered_thresholds(seed))??.truth;
            assert_eq!(found, expected, "with --lower-thresholds {seed}: {text}");
        }
        Some(())
    });
}

#[test]
fn a_formula_and_its_negation_never_both_hold() {
    for_seeds(200, |random| {
        let problem = Generator::new(random).problem(0..=2, 4);
        // Rewriting would see through this, and a leading quantifier would make both sides the same search.
        let both = format!("{} {} & {}", problem.declarations(), problem.body(), problem.negated().body());
        let plain = attempt(&both, Engine::Parity, Tuning::default().without_rewriting())??;
        assert_eq!(plain.truth, Truth::Unsatisfiable, "{both}");
        let opposite = match truth(&problem.text())? {
            Truth::Valid => Truth::Unsatisfiable,
            Truth::Satisfiable => Truth::Satisfiable,
            Truth::Unsatisfiable => Truth::Valid,
        };
        assert_eq!(truth(&problem.negated().text())?, opposite, "{}", problem.text());
        Some(())
    });
}

#[test]
fn sentences_about_one_or_three_successors_agree_with_their_interpretations() {
    for_seeds(150, |random| {
        let directions = pick(random, &[1, 3]);
        let mut generator = Generator::new(random);
        (generator.directions, generator.parents) = (directions, false);
        let problem = generator.problem(0..=0, 3);
        assert_eq!(truth(&problem.text())?, truth(&problem.in_binary_tree())?, "{}", problem.text());
        Some(())
    });
}

#[test]
fn a_formula_is_equivalent_to_its_automaton() {
    for_seeds(120, |random| {
        let (problem, complement) = (Generator::new(random).problem(1..=3, 3), random.bool());
        let (text, class) = (problem.text(), pick(random, &[Class::Alternating, Class::Parity, Class::Buchi]));
        let Some(automaton) = compiled(&text, class, complement, Format::Automaton)? else {
            assert!(attempt(&text, Engine::Weak, Tuning::default())?.is_none(), "this is weak: {text}");
            return Some(());
        };
        let (mut arguments, mut truth_values) = (Vec::new(), String::new());
        for (number, sort) in problem.free.iter().enumerate() {
            arguments.push(match sort {
                Sort::Boolean => format!("B{number}"),
                Sort::Node => format!("{{v{number}}}"),
                Sort::Set => format!("v{number}"),
            });
            if *sort == Sort::Boolean {
                truth_values += &format!("all2 B{number} where (root in B{number} <=> v{number}): ");
            }
        }
        let (body, arguments) =
            (if complement { problem.negated() } else { problem.clone() }.body(), arguments.join(", "));
        assert_valid(&format!("{}{automaton}{truth_values}compiled({arguments}) <=> {body}", problem.declarations()))
    });
}
