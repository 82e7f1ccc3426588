//! Verdicts, witnesses and automata agree with what formulas mean.

use fastrand::Rng;

use super::formula::{Formula, Problem, Range, Set, Sort};
use super::generator::{Generator, regular_set, value};
use super::meaning::Meaning;
use super::{assert_sentence, assert_valid, attempt, compiled, for_seeds, pick, spelling};
use crate::decide::export::Class;
use crate::decide::{Engine, Truth, Value, Witness};
use crate::regular::{Path, RegularSet};
use crate::render::compiled::Format;
use crate::tuning::{Technique, Tuning};

/// A formula with up to `free` variables, whose quantifiers [`Meaning`] can try out.
fn shallow_problem(random: &mut Rng, free: usize, weak: bool) -> Problem {
    let mut generator = Generator::new(random);
    (generator.ranges, generator.weak) = (&[Range::Top], generator.weak || weak);
    generator.problem(1..=free, 3)
}

fn holds(problem: &Problem, values: Vec<Value>) -> bool {
    Meaning { directions: problem.directions, values }.holds(&problem.formula)
}

fn values_of(witness: Witness) -> Vec<Value> {
    witness.values.into_iter().map(|(_, value)| value).collect()
}

fn random_values(random: &mut Rng, problem: &Problem) -> Vec<Value> {
    problem.free.iter().map(|&sort| value(random, problem, sort)).collect()
}

#[test]
fn verdicts_and_witnesses_agree_with_evaluation() {
    for_seeds(300, |random| {
        let problem = shallow_problem(random, 3, false);
        let (text, engine) = (problem.text(), pick(random, &[Engine::Auto, Engine::Parity, Engine::Textbook]));
        let tuning = pick(random, &[Tuning::default(), Tuning::default().without_rewriting()]);
        let decision = attempt(&text, engine, tuning)??;
        assert_eq!(decision.example.is_some(), decision.truth != Truth::Unsatisfiable, "{text}");
        for (witness, expected) in [(decision.example, true), (decision.counterexample, false)] {
            assert!(witness.is_none_or(|witness| holds(&problem, values_of(witness)) == expected), "{text}");
        }
        for _ in (0..8).filter(|_| decision.truth != Truth::Satisfiable) {
            let values = random_values(random, &problem);
            assert_eq!(holds(&problem, values.clone()), decision.truth == Truth::Valid, "{values:?} for {text}");
        }
        Some(())
    });
}

#[test]
fn the_automaton_of_a_formula_accepts_the_values_that_satisfy_it() {
    for_seeds(100, |random| {
        let (problem, complement) = (shallow_problem(random, 3, false), random.bool());
        let class = pick(random, &[Class::Alternating, Class::Parity]);
        let automaton = compiled(&problem.text(), class, complement, Format::Automaton)??;
        for _ in 0..4 {
            let values = random_values(random, &problem);
            let sets: Vec<_> =
                values.iter().map(|value| spelling::constant(&value.to_set(problem.directions))).collect();
            let text = format!(
                "s{}s; /* {} */ {automaton} compiled({})",
                problem.directions,
                problem.text().replace("*/", "* /"),
                sets.join(", ")
            );
            assert_sentence(&text, holds(&problem, values) != complement)?;
        }
        Some(())
    });
}

/// Whether some labelling of `tree`, or of a tree with up to `room` more nodes, satisfies the formula. Nodes are added
/// in increasing order, so each tree comes once.
fn has_example(problem: &Problem, tree: &mut Vec<Path>, room: usize) -> bool {
    let choices = |sort: &Sort| -> Vec<Value> {
        let subset = |mask: usize| {
            tree.iter().enumerate().filter(move |(bit, _)| mask >> bit & 1 == 1).map(|(_, path)| &path[..])
        };
        match sort {
            Sort::Boolean => [false, true].into_iter().take(1 + tree.len()).map(Value::Bool).collect(),
            Sort::Node => tree.iter().cloned().map(Value::Node).collect(),
            Sort::Set => (0..1 << tree.len())
                .map(|mask| Value::Set(RegularSet::of_nodes(problem.directions, subset(mask))))
                .collect(),
        }
    };
    let labellings = problem.free.iter().map(choices).fold(vec![Vec::new()], |begun: Vec<Vec<Value>>, choices| {
        begun
            .iter()
            .flat_map(|values| choices.iter().map(move |value| [&values[..], std::slice::from_ref(value)].concat()))
            .collect()
    });
    if labellings.into_iter().any(|values| holds(problem, values)) {
        return true;
    }
    let children =
        tree.iter().flat_map(|path| (0..problem.directions).map(|direction| [&path[..], &[direction]].concat()));
    let next: Vec<Path> = children.chain([Path::new()]).filter(|path| room > 0 && Some(path) > tree.last()).collect();
    next.into_iter().any(|path| {
        tree.push(path);
        let found = has_example(problem, tree, room - 1);
        tree.pop();
        found
    })
}

#[test]
fn the_examples_of_the_finite_engine_are_smallest() {
    for_seeds(150, |random| {
        let problem =
            std::iter::repeat_with(|| shallow_problem(random, 2, true)).find(|p| !p.free.contains(&Sort::Boolean))?;
        let Some(decision) = attempt(&problem.text(), Engine::Finite, Tuning::default())? else { return Some(()) };
        for (witness, problem) in [(decision.counterexample, problem.negated()), (decision.example, problem)] {
            let Some(values) = witness.map(values_of) else { continue };
            let marked = values.iter().flat_map(|value| value.to_set(problem.directions).nodes(usize::MAX).unwrap());
            let above = marked.flat_map(|path| (0..=path.len()).map(move |length| path[..length].to_vec()));
            let size = above.collect::<std::collections::BTreeSet<_>>().len();
            // A shortest word does not count its last position if only node variables stand there.
            let slack = usize::from(problem.directions == 1 && problem.free.contains(&Sort::Node));
            let smaller = size > slack && has_example(&problem, &mut Vec::new(), (size - 1 - slack).min(3));
            assert!(!smaller, "{values:?} is not a smallest example of {}", problem.text());
        }
        Some(())
    });
}

#[test]
fn fixed_points_agree_with_iteration_and_with_their_translation() {
    for_seeds(100, |random| {
        let mut generator = Generator::new(random);
        let (term, directions) = (generator.mu_term(2, 5), generator.directions);
        let sets = [0, 1].map(|_| regular_set(random, directions, 4));
        let expected = Meaning { directions, values: sets.clone().map(Value::Set).into() }.set(&term);
        let formula = Formula::Same(term, Set::Constant(expected));
        let problem = Problem { directions, weak: false, free: vec![Sort::Set; 2], formula };
        let [first, second] = sets.each_ref().map(spelling::constant);
        let text = format!("{} v0 = {first} & v1 = {second} => {}", problem.declarations(), problem.body());
        assert_valid(&text)?;
        for technique in [Technique::Definitions, Technique::Fixpoints] {
            let decision = attempt(&text, Engine::Auto, Tuning::default().without(technique))??;
            assert_eq!(decision.truth, Truth::Valid, "without {technique:?}: {text}");
        }
        Some(())
    });
}
