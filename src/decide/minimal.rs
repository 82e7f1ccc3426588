//! The minimal deterministic automaton of a goal over finite sets, and its shortest examples.
//!
//! A verdict needs neither: it takes the goal apart, and stops at the first example of each part. These are for users
//! who want the automaton itself, and for [MONA's reports](crate::render::mona).

use super::algebra::{Algebra, Finite};
use super::search::Search;
use super::strategy::beside_the_written_goal;
use super::{Cache, Failure, Settings, Value};
use crate::automata::finite::listing::{Listed, Listing};
use crate::automata::finite::tree::TreeAutomaton;
use crate::automata::finite::word::WordAutomaton;
use crate::automata::finite::word::moore::{Moore, Wire};
use crate::automata::{Junction, Placed};
use crate::budget::{Budget, Limited};
use crate::diagram::Track;
use crate::logic::{Builder, Formula, Goal, Hidden, Kind, NodeTerm, SetTerm, Term, Var, Variable};

type Words<'a> = Search<'a, Finite<WordAutomaton>>;

/// Refuses an open goal that has no automaton on finite words or trees.
pub(super) fn require_finite(goal: &Goal) -> Result<(), Failure> {
    let has_all_sets = goal.assumption.widest_quantifier().max(goal.formula.widest_quantifier()) == Some(Kind::Set);
    if !has_all_sets && goal.variables.iter().all(|variable| variable.var.kind() != Kind::Set) {
        return Ok(());
    }
    let reason = "an automaton on finite words or trees needs finite sets; write `where finite(X)`, or \
        a header such as `ws1s;`; for infinite words there is `s2s compile --kind deterministic-parity`";
    Err(Failure::Refused { reason: reason.into(), place: goal.unrestricted.or(Some(goal.span)) })
}

/// The machine that gives the truth value of an open goal, and none where its assumption fails or a node is missing.
/// Its tracks are the shown variables in their order, and a node is the first position with its bit. It is not minimal.
pub fn machine(
    goal: &Goal,
    hidden: Hidden,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
) -> Result<Moore, Failure> {
    require_finite(goal)?;
    beside_the_written_goal(goal, settings, cache, budget, move |goal, settings, cache, budget| {
        let mut search = Words::for_goal(goal, settings, cache, budget);
        let goal = &search.guarded(goal)?;
        let mut condition = rewired(&mut search, goal, &goal.assumption, hidden)?;
        for (track, (_, variable)) in (0..).zip(hidden.shown(goal)) {
            if variable.var.kind() == Kind::Node {
                condition = condition.restricted(&Moore::placed(Track(track)), budget)?.minimal(search.context())?;
            }
        }
        let condition = condition.minimal(search.context())?;
        Ok(rewired(&mut search, goal, &goal.formula, hidden)?.restricted(&condition, budget)?)
    })
}

fn rewired(search: &mut Words, goal: &Goal, formula: &Formula, hidden: Hidden) -> Limited<Moore> {
    let (automaton, budget) = (search.compiler.compile(formula)?, search.context().budget);
    let positions = hidden.positions.map(|at| goal.variables[at].var);
    let wired = |at_the_end: bool| {
        let mut wires = vec![Wire::Fixed(false); formula.vars().len()];
        let shown = (0..).zip(hidden.shown(goal)).map(|(track, (_, variable))| (variable.var, Wire::To(Track(track))));
        // A node whose bit is never set is the length of the word.
        let implied = positions.map(|var| (var, Wire::Fixed(at_the_end || var.kind() != Kind::Node)));
        for (var, wire) in shown.chain(implied) {
            if let Some(position) = formula.position(var) {
                wires[position] = wire;
            }
        }
        Moore::of(&automaton, &wires, budget)
    };
    match positions.map(Var::kind) {
        Some(Kind::Node) => wired(false)?.with_last_letter(&wired(true)?, budget),
        _ => wired(false),
    }
}

/// Values for the variables of an open goal that satisfy its assumption, and give its formula the truth value `sign` if
/// that is given. No shorter word holds any.
pub fn shortest(
    goal: &Goal,
    sign: Option<bool>,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
) -> Result<Option<Vec<Value>>, Failure> {
    require_finite(goal)?;
    beside_the_written_goal(goal, settings, cache, budget, move |goal, settings, cache, budget| {
        let mut search = Words::for_goal(goal, settings, cache, budget);
        let goal = &search.guarded(goal)?;
        let mut conjuncts = vec![goal.assumption.clone()];
        conjuncts.extend(sign.map(|sign| goal.formula.clone().signed(sign)));
        // The engine lets a node stand just past the end of its word, so it is this one that gets to stand there.
        let end = NodeTerm::var(search.builder.variable(Kind::Node, "end"));
        for variable in goal.variables.iter().filter(|own| own.var.kind() == Kind::Node && !own.is_length()) {
            conjuncts.push(search.builder.proper_prefix(NodeTerm::var(variable.var), end.clone())?);
        }
        let question = search.builder.and(conjuncts)?;
        let found = search.satisfy_whole(question)?;
        Ok(found.map(|values| goal.variables.iter().map(|variable| values.value(variable.var)).collect()))
    })
}

/// The goal whose examples are those of an open one, with a finite set for each variable: a node is its only member,
/// and a truth value says whether it has the root. The `kept` variables stay as they are.
pub fn over_finite_sets(goal: &Goal, kept: Hidden, settings: Settings, budget: &Budget) -> Limited<Goal> {
    goal.mapped(move |goal, budget| with_finite_sets(&goal, kept, settings, budget), budget)
}

fn with_finite_sets(goal: &Goal, kept: Hidden, settings: Settings, budget: &Budget) -> Limited<Goal> {
    let mut builder = Builder::for_goal(goal, settings.tuning, budget);
    let (mut formula, mut variables) =
        (builder.and([goal.assumption.clone(), goal.formula.clone()])?, goal.variables.clone());
    // The tracks of a tree automaton are in the order of the variables' making, which has to be that of the goal. So
    // all are renamed if one is, or if that order is another, as it is for a predicate that has free variables.
    let is_unsorted = goal.directions > 1 && !goal.variables.is_sorted_by_key(|variable| variable.var);
    let must_change = is_unsorted || kept.shown(goal).any(|(_, variable)| variable.var.kind() != Kind::Finite);
    let is_changed = |&(at, variable): &(usize, &Variable)| {
        must_change && kept.length != Some(at) && (kept.positions != Some(at) || variable.var.kind() != Kind::Node)
    };
    let (mut values, mut nodes, mut parts) =
        (Vec::from_iter(formula.vars().iter().copied().map(Term::var)), Vec::new(), Vec::new());
    for (at, Variable { var, name, .. }) in goal.variables.iter().enumerate().filter(is_changed) {
        variables[at].var = builder.variable(Kind::Finite, name.clone());
        let set = SetTerm::Var(variables[at].var);
        let value = match var.kind() {
            Kind::Bool => Term::Bool(builder.member(NodeTerm::ROOT, &set)?),
            Kind::Node => {
                nodes.push(*var);
                parts.push(builder.set_equal(set, SetTerm::nodes(vec![NodeTerm::var(*var)]))?);
                continue;
            }
            Kind::Finite | Kind::Set => Term::Set(set),
        };
        if let Some(position) = formula.position(*var) {
            values[position] = value;
        }
    }
    parts.push(builder.replace(&formula, values)?);
    formula = builder.and(parts)?;
    formula = builder.exists(&nodes, formula)?;
    Ok(Goal { variables, assumption: Formula::constant(true), formula, ..goal.clone() })
}

/// The minimal bottom-up automaton of a goal [over finite sets](over_finite_sets), or of its negation. Its variables are
/// numbered by their order.
pub fn tree_automaton(
    goal: &Goal,
    sign: bool,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
) -> Result<Listing, Failure> {
    require_finite(goal)?;
    beside_the_written_goal(goal, settings, cache, budget, move |goal, settings, cache, budget| {
        type Trees = Finite<TreeAutomaton>;
        let mut search = Search::<Trees>::for_goal(goal, settings, cache, budget);
        let vars = Vec::from_iter(goal.variables.iter().map(|variable| variable.var));
        assert!(vars.is_sorted(), "the goal's order of the variables is that of the tracks");
        let variables = goal.formula.vars().iter().map(|var| vars.partition_point(|other| other < var)).collect();
        let part = Placed { automaton: search.compiler.compile(&goal.formula)?, variables };
        let all = Trees::join(&search.compiler.env, Junction::And, vec![part], &vars)?;
        Ok(all.automaton.listing(all.negated == sign, budget)?)
    })
}
