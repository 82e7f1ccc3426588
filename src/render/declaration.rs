//! Declared automata, written so that they read back.

use crate::logic::machine::{Acceptance, Guard, Machine, Moves, StateIndex};

/// The declaration of `machine` under `name`.
pub fn automaton(name: &str, machine: &Machine) -> String {
    let mut text = format!("automaton {name}({}) {{\n", machine.parameters.join(", "));
    text += &format!("  accept {};\n  start {};\n", acceptance(machine).trim_end(), machine.states[machine.start].name);
    for state in &machine.states {
        if state.rules.is_empty() {
            text += &format!("  {}: true -> false;\n", state.name);
        }
        for (condition, successors) in &state.rules {
            text += &format!("  {}: {} -> {};\n", state.name, guard(condition, machine), moves(successors, machine));
        }
    }
    text + "}\n"
}

fn list<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

fn acceptance(machine: &Machine) -> String {
    let set =
        |states: &Vec<StateIndex>| format!("{{{}}}", list(states, |&state| machine.states[state].name.to_string()));
    let pairs = |pairs: &[[Vec<StateIndex>; 2]]| list(pairs, |pair| format!("({})", list(pair, set)));
    let ranked = |priorities: &[u32]| {
        list(machine.states.iter().zip(priorities), |(state, priority)| format!("{} = {priority}", state.name))
    };
    match &machine.acceptance {
        Acceptance::MaxEven(priorities) => format!("parity max even: {}", ranked(priorities)),
        Acceptance::MinEven(priorities) => format!("parity min even: {}", ranked(priorities)),
        Acceptance::Buchi(states) => format!("buchi {}", set(states)),
        Acceptance::CoBuchi(states) => format!("cobuchi {}", set(states)),
        Acceptance::Weak(states) => format!("weak {}", set(states)),
        Acceptance::Muller(sets) => format!("muller {}", list(sets, set)),
        Acceptance::Rabin(list) => format!("rabin {}", pairs(list)),
        Acceptance::Streett(list) => format!("streett {}", pairs(list)),
    }
}

/// A conjunction or a disjunction as one operand.
fn junction(conjunctive: bool, parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<_> = parts.collect();
    match parts.len() {
        0 => conjunctive.to_string(),
        1 => parts.concat(),
        _ => format!("({})", parts.join(if conjunctive { " & " } else { " | " })),
    }
}

fn guard(condition: &Guard, machine: &Machine) -> String {
    match condition {
        Guard::Parameter(index) => machine.parameters[*index].to_string(),
        Guard::Not(inner) => format!("~{}", guard(inner, machine)),
        Guard::And(parts) | Guard::Or(parts) => {
            junction(matches!(condition, Guard::And(_)), parts.iter().map(|part| guard(part, machine)))
        }
    }
}

fn moves(successors: &Moves, machine: &Machine) -> String {
    match successors {
        Moves::Move(direction, state) => format!("{direction}:{}", machine.states[*state].name),
        Moves::And(parts) | Moves::Or(parts) => {
            junction(matches!(successors, Moves::And(_)), parts.iter().map(|part| moves(part, machine)))
        }
    }
}
