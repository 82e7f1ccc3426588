//! Trying simple values for all the variables.
//!
//! Most false conjectures have a counter-example such as "all nodes", "one path" or "a comb". With constants for its
//! free variables, even a deep formula has small automata.

use rustc_hash::FxHashMap;

use crate::decide::algebra::Algebra;
use crate::decide::evaluate::Assignment;
use crate::decide::outcome::attempt;
use crate::decide::search::{Found, Search};
use crate::decide::{Failure, Value};
use crate::logic::{Formula, Kind, Var, vars_of};
use crate::regular::{Direction, RegularSet};

pub struct SmallTrees {
    /// In the order in which they get values.
    levels: Vec<Level>,
    /// The conjuncts without variables.
    sentences: Vec<Formula>,
    /// What is known of a conjunct, by the positions in their menus of the values of its variables.
    known: FxHashMap<(Formula, Vec<usize>), Trial>,
    /// The sum of those positions in the assignments that are being tried.
    weight: usize,
    directions: u8,
}

struct Level {
    var: Var,
    /// The simplest first.
    menu: Vec<Value>,
    /// The conjuncts whose last variable this is, the smallest first.
    conjuncts: Vec<Formula>,
    /// The position in the menu that is being tried.
    chosen: usize,
}

#[derive(Clone, Copy)]
enum Trial {
    Decided(bool),
    /// It takes more than this much work.
    Costly(u64),
}

impl SmallTrees {
    pub fn new(conjuncts: &[Formula], directions: u8) -> Self {
        let mut conjuncts = conjuncts.to_vec();
        conjuncts.sort_by_key(Formula::size);
        // The variables of small conjuncts go first, so that these soon rule values out.
        let mut vars = vars_of(&conjuncts);
        vars.sort_by_key(|&var| conjuncts.iter().position(|conjunct| conjunct.mentions(var)));
        let mut levels = Vec::new();
        for var in vars.into_iter().rev() {
            let own = conjuncts.extract_if(.., |conjunct| conjunct.mentions(var)).collect();
            levels.push(Level { var, menu: menu(var.kind(), directions), conjuncts: own, chosen: 0 });
        }
        levels.reverse();
        Self { levels, sentences: conjuncts, known: FxHashMap::default(), weight: 0, directions }
    }

    /// Goes on with the assignments in order of weight. One whose conjunct takes more than `work` is passed over.
    pub fn search<A: Algebra>(&mut self, search: &mut Search<A>, work: u64) -> Found {
        let heaviest: usize = self.levels.iter().map(|level| level.menu.len() - 1).sum();
        let mut assignment = Assignment::new(self.directions);
        self.weight = 0;
        while self.weight <= heaviest && !self.levels.is_empty() {
            if self.complete(search, &mut assignment, 0, self.weight, work)? {
                let sentences = search.builder.and(self.sentences.iter().cloned())?;
                return Ok(search.holds(&sentences, &assignment)?.then_some(assignment));
            }
            self.weight += 1;
        }
        Ok(None)
    }

    /// Gives values to the variables from `level` on, whose positions add up to `weight`.
    fn complete<A: Algebra>(
        &mut self,
        search: &mut Search<A>,
        assignment: &mut Assignment,
        level: usize,
        weight: usize,
        work: u64,
    ) -> Result<bool, Failure> {
        let Some(Level { var, menu, .. }) = self.levels.get(level) else { return Ok(true) };
        let (var, least) = (*var, if level + 1 == self.levels.len() { weight } else { 0 });
        for position in least..=weight.min(menu.len() - 1) {
            search.context().budget.spend(10)?;
            self.levels[level].chosen = position;
            assignment.values.insert(var, self.levels[level].menu[position].clone());
            if self.all_hold(search, assignment, level, work)?
                && self.complete(search, assignment, level + 1, weight - position, work)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn all_hold<A: Algebra>(
        &mut self,
        search: &mut Search<A>,
        values: &Assignment,
        level: usize,
        work: u64,
    ) -> Result<bool, Failure> {
        let (budget, thresholds) = (search.context().budget, search.context().thresholds());
        for conjunct in &self.levels[level].conjuncts {
            budget.spend(4 + level)?;
            let own = self.levels[..=level].iter().filter(|level| conjunct.mentions(level.var));
            let key = (conjunct.clone(), own.map(|level| level.chosen).collect());
            let trial = match self.known.get(&key) {
                Some(&Trial::Decided(holds)) => Trial::Decided(holds),
                Some(&Trial::Costly(tried)) if work < thresholds.retrial_factor * tried => Trial::Costly(tried),
                _ => attempt(budget, work, || search.holds(conjunct, values))?
                    .map_or(Trial::Costly(work), Trial::Decided),
            };
            self.known.insert(key, trial);
            if !matches!(trial, Trial::Decided(true)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn menu(kind: Kind, directions: u8) -> Vec<Value> {
    let last = directions - 1;
    let mut nodes: Vec<Vec<Direction>> = Vec::new();
    for node in [&[][..], &[0], &[last], &[0, 0], &[0, last], &[last, 0], &[last, last]] {
        if !nodes.iter().any(|known| known == node) {
            nodes.push(node.to_vec());
        }
    }
    match kind {
        Kind::Bool => vec![Value::Bool(false), Value::Bool(true)],
        Kind::Node => nodes.into_iter().map(Value::Node).collect(),
        Kind::Finite => {
            simple_sets(&nodes, directions).into_iter().filter(RegularSet::is_finite).map(Value::Set).collect()
        }
        Kind::Set => simple_sets(&nodes, directions).into_iter().map(Value::Set).collect(),
    }
}

/// The sets whose trees have up to two different subtrees; then the combs, and single nodes and paths to them.
fn simple_sets(nodes: &[Vec<Direction>], directions: u8) -> Vec<RegularSet> {
    // Each vertex is given by whether it is a member, its first child and its other children.
    let graph = |vertices: &[(bool, u32, u32)]| {
        let children = |&(_, first, others): &(bool, u32, u32)| {
            (0..directions).map(move |own| if own == 0 { first } else { others })
        };
        let members = vertices.iter().map(|&(is_member, ..)| is_member).collect();
        RegularSet::new(directions, members, vertices.iter().flat_map(children).collect())
    };
    let mut sets = vec![graph(&[(false, 0, 0)]), graph(&[(true, 0, 0)])];
    for [c, d] in [[1, 1], [0, 1], [1, 0], [0, 0]] {
        for [a, b] in [[1, 1], [0, 1], [1, 0]] {
            sets.extend([true, false].map(|at_root| graph(&[(at_root, a, b), (!at_root, c, d)])));
        }
        if [c, d] == [1, 1] {
            sets.extend([[0, 1], [1, 0]].map(|[a, b]| graph(&[(false, a, b), (true, 2, 2), (false, 2, 2)])));
            sets.extend(nodes.iter().take(3).map(|node| RegularSet::of_nodes(directions, [&node[..]])));
        }
    }
    sets.extend(nodes.iter().map(|node| RegularSet::along(directions, node, |_| true)));
    sets.push(RegularSet::of_nodes(directions, nodes.iter().take(3).map(Vec::as_slice)));
    sets.push(RegularSet::of_nodes(directions, nodes.iter().map(Vec::as_slice)));
    let mut distinct = Vec::new();
    for set in sets {
        if !distinct.contains(&set) {
            distinct.push(set);
        }
    }
    distinct
}
