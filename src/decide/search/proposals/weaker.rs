//! Formulas that follow from a conjunction, and may be far easier to refute.
//!
//! | proposal | why it follows |
//! |---|---|
//! | sets that are defined pointwise are substituted | it is equivalent |
//! | `~ex2 Y: F(Y)` becomes `~F(W)` for a guessed witness `W` | it is an instance |
//! | `~ex2 Y: G(Y) & H(Y)` becomes `(~ex2 Y: G(Y)) \| (ex2 Y: G(Y) & ~H(Y))` | a `Y` that satisfies `G` fails `H` |
//! | a conjunct is dropped | |
//!
//! The guessed witnesses are the union and the intersection of all sets that satisfy the simplest few conjuncts of `F`,
//! as in the proof of Knaster and Tarski, and the sets at hand.

use crate::budget::Limited;
use crate::decide::algebra::Algebra;
use crate::decide::search::Search;
use crate::logic::{Block, Formula, Kind, NodeTerm, SetTerm, Shape, Term, Var, vars_of};

impl<A: Algebra> Search<'_, A> {
    pub(super) fn weaker_formulas(&mut self, conjuncts: &[Formula]) -> Limited<Vec<Formula>> {
        let whole = self.builder.and(conjuncts.iter().cloned())?;
        let mut formulas = vec![self.without_defined_sets(conjuncts)?];
        let mut by_size: Vec<usize> =
            (0..conjuncts.len()).filter(|&index| conjuncts[index].widest_quantifier().is_some()).collect();
        by_size.sort_by_key(|&index| std::cmp::Reverse(conjuncts[index].size()));
        for index in by_size.into_iter().take(self.context().thresholds().guesses_of_a_kind) {
            let mut consequences = self.consequences(&conjuncts[index], whole.vars())?;
            consequences.push(Formula::constant(true));
            for consequence in consequences {
                let mut weaker = conjuncts.to_vec();
                weaker[index] = consequence;
                formulas.push(self.builder.and(weaker)?);
            }
        }
        let mut distinct = Vec::new();
        for formula in formulas {
            if formula != whole && formula.as_constant() != Some(true) && !distinct.contains(&formula) {
                distinct.push(formula);
            }
        }
        Ok(distinct)
    }

    fn without_defined_sets(&mut self, conjuncts: &[Formula]) -> Limited<Formula> {
        let mut block = Block { vars: vars_of(conjuncts), conjuncts: conjuncts.to_vec() };
        self.builder.substitute_pointwise(&mut block)?;
        let rest = self.builder.and(block.conjuncts)?;
        self.builder.rewrite_blocks(&rest, &mut |builder, block| builder.substitute_pointwise(block))
    }

    /// What follows from a conjunct that says that no set has some properties.
    fn consequences(&mut self, conjunct: &Formula, at_hand: &[Var]) -> Limited<Vec<Formula>> {
        if !conjunct.is_negated() || !matches!(conjunct.shape(), Shape::Exists(var, _) if var.kind() == Kind::Set) {
            return Ok(Vec::new());
        }
        let (witness, body) = self.builder.open(conjunct, &self.used)?;
        self.use_variable(witness);
        let mut properties = self.builder.flatten(body.clone(), |_| true)?;
        properties.sort_by_key(Formula::size);
        let mut consequences = Vec::new();
        for count in (1..properties.len()).take(self.context().thresholds().guesses_of_a_kind) {
            let simplest = self.builder.and(properties[..count].iter().cloned())?;
            for is_union in [true, false] {
                let definition = self.extreme_solution(witness, &simplest, is_union)?;
                consequences.push(self.builder.and([definition, !body.clone()])?);
            }
        }
        for index in (0..properties.len())
            .rev()
            .take(self.context().thresholds().guesses_of_a_kind)
            .filter(|_| properties.len() > 1)
        {
            let mut others = properties.clone();
            let fails = !others.remove(index);
            let others = self.builder.and(others)?;
            let cases = [self.builder.and([others.clone(), fails])?, !self.builder.exists(&[witness], others)?];
            consequences.push(self.builder.or(cases)?);
        }
        let sets = at_hand
            .iter()
            .filter(|var| var.kind() > Kind::Node)
            .take(self.context().thresholds().guesses_of_a_kind)
            .map(|&var| SetTerm::Var(var));
        for set in [SetTerm::Empty].into_iter().chain(sets).flat_map(|set| [set.clone(), set.complement()]) {
            consequences.push(!self.builder.substitute(&body, witness, &Term::Set(set))?);
        }
        Ok(consequences)
    }

    /// Says that `set` is the union, or else the intersection, of all the sets that satisfy `condition` in its place.
    /// Some set always does that.
    fn extreme_solution(&mut self, set: Var, condition: &Formula, is_union: bool) -> Limited<Formula> {
        let builder = &mut self.builder;
        let (node, solution) = (builder.variable(Kind::Node, "x"), builder.variable(Kind::Set, "Y"));
        let is_solution = builder.substitute(condition, set, &Term::var(solution))?;
        let in_solution = builder.member(NodeTerm::var(node), &SetTerm::Var(solution))?;
        let body = builder.and([is_solution, in_solution.signed(is_union)])?;
        let belongs = builder.exists(&[solution], body)?.signed(is_union);
        let member = builder.member(NodeTerm::var(node), &SetTerm::Var(set))?;
        let definition = builder.iff(member, belongs)?;
        builder.forall(&[node], definition)
    }
}
