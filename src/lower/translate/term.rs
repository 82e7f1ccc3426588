//! Terms. What the normal form has no term for, such as a parent or a minimum, gets a variable and a definition.

use super::translator::{OpenFixpoint, Translator};
use crate::budget::{Exhausted, Limited};
use crate::logic::{Comprehension, Formula, Kind, NodeTerm, SetTerm, Term, Var};
use crate::lower::arena::Id;
use crate::lower::classical::{Node, Set};
use crate::syntax::limits::{NESTING, PATH, TERM};
use crate::syntax::tree::Modality;

/// The variables that stand for terms of an atom or a call. The definition of each may mention those before it.
#[derive(Default)]
pub struct Auxiliaries(Vec<Auxiliary>);

enum Auxiliary {
    /// With a formula that exactly one value satisfies.
    Defined(Var, Formula),
    Comprehension(Comprehension),
}

impl Translator<'_> {
    /// `formula` with the definitions that it needs.
    pub fn close(&mut self, auxiliaries: &Auxiliaries, mut formula: Formula) -> Limited<Formula> {
        for auxiliary in auxiliaries.0.iter().rev() {
            self.budget.spend(1)?;
            match auxiliary {
                Auxiliary::Defined(var, definition) if formula.mentions(*var) => {
                    let both = self.builder.and([definition.clone(), formula])?;
                    formula = self.builder.exists(&[*var], both)?;
                }
                Auxiliary::Defined(..) => {}
                Auxiliary::Comprehension(own) => formula = self.builder.with_comprehension(formula, own)?,
            }
        }
        Ok(formula)
    }

    fn tops(&self) -> Vec<NodeTerm> {
        self.program.tops.iter().map(|path| NodeTerm::ROOT.then(path)).collect()
    }

    /// Translates a term inside another. Macros can nest terms deeper than any text does.
    fn nested<T>(&mut self, translate: impl FnOnce(&mut Self) -> Limited<T>) -> Limited<T> {
        self.term_depth += 1;
        let result = if self.term_depth > 2 * NESTING { Err(Exhausted::TOO_DEEP) } else { translate(self) };
        self.term_depth -= 1;
        result
    }

    pub fn node(&mut self, id: Id<Node>, auxiliaries: &mut Auxiliaries) -> Limited<NodeTerm> {
        self.nested(|this| this.top_of_node(id, auxiliaries))
    }

    fn top_of_node(&mut self, id: Id<Node>, auxiliaries: &mut Auxiliaries) -> Limited<NodeTerm> {
        match self.program[id] {
            Node::Variable(variable) => Ok(NodeTerm::var(self.vars[&variable])),
            Node::Fixed(ref path) => Ok(NodeTerm::ROOT.then(path)),
            Node::Along(node, ref walk) => {
                let node = self.node(node, auxiliaries)?.then(&walk.path());
                self.budget.spend(1 + node.path.len() / 4)?;
                if node.path.len() > PATH {
                    Err(Exhausted::Size("a path has more than 100,000 steps"))
                } else {
                    Ok(node)
                }
            }
            Node::Back(node, steps) => {
                let node = self.node(node, auxiliaries)?;
                self.ancestor(node, steps, auxiliaries)
            }
            Node::Min(set) | Node::Max(set) => {
                let set = self.set(set, auxiliaries)?;
                self.extremum(&set, matches!(self.program[id], Node::Min(_)), auxiliaries)
            }
            Node::Modulo { node, steps, modulus } => {
                let (node, modulus) = (self.node(node, auxiliaries)?, self.node(modulus, auxiliaries)?);
                (0..steps.abs()).try_fold(node, |node, _| self.step_modulo(node, steps > 0, &modulus, auxiliaries))
            }
        }
    }

    /// The node that `definition` holds of.
    fn define(
        &mut self,
        name: &str,
        auxiliaries: &mut Auxiliaries,
        definition: impl FnOnce(&mut Self, &NodeTerm) -> Limited<Formula>,
    ) -> Limited<NodeTerm> {
        let var = self.builder.variable(Kind::Node, name);
        auxiliaries.0.push(Auxiliary::Defined(var, definition(self, &NodeTerm::var(var))?));
        Ok(NodeTerm::var(var))
    }

    /// A top is its own parent.
    fn ancestor(&mut self, mut node: NodeTerm, mut steps: usize, auxiliaries: &mut Auxiliaries) -> Limited<NodeTerm> {
        let roots = self.tops();
        while steps > 0 && !roots.contains(&node) && node.path.pop().is_some() {
            steps -= 1;
        }
        if steps == 0 || node.base.is_none() {
            return Ok(node);
        }
        self.define("parent", auxiliaries, |this, parent| {
            let (builder, mut at_top, mut below) = (&mut this.builder, Vec::new(), Vec::new());
            for root in roots {
                let lowest = root.clone().then(&vec![0; steps - 1]);
                let near = if steps == 1 {
                    builder.equal(node.clone(), lowest)?
                } else {
                    builder.prefix(node.clone(), lowest)?
                };
                at_top.push((near, root));
            }
            for direction in 0..this.program.directions {
                below.push(builder.equal(node.clone(), parent.clone().then(&vec![direction; steps]))?);
            }
            let mut lower = vec![builder.or(below)?];
            let mut cases = Vec::new();
            for (near, root) in at_top {
                lower.extend((root != NodeTerm::ROOT).then(|| !near.clone()));
                let stays = builder.equal(parent.clone(), root)?;
                cases.push(builder.and([near, stays])?);
            }
            cases.push(builder.and(lower)?);
            builder.or(cases)
        })
    }

    /// A set without a least or a greatest member has the extremum 0, or the root of the first universe.
    fn extremum(&mut self, set: &SetTerm, least: bool, auxiliaries: &mut Auxiliaries) -> Limited<NodeTerm> {
        self.define(if least { "least" } else { "greatest" }, auxiliaries, |this, extremum| {
            let (top, builder) = (NodeTerm::ROOT.then(&this.program.tops[0]), &mut this.builder);
            let var = builder.variable(Kind::Node, "x");
            let (other, own) = (NodeTerm::var(var), extremum.clone());
            let member = builder.member(other.clone(), set)?;
            let ordered = if least { builder.prefix(own, other)? } else { builder.prefix(other, own)? };
            let bounds = builder.implies(member, ordered)?;
            let attained = [builder.forall(&[var], bounds)?, builder.member(extremum.clone(), set)?];
            let mut lacking = vec![builder.subset(set.clone(), SetTerm::Empty)?];
            if this.program.directions > 1 {
                let is_least = builder.and(attained.clone())?;
                lacking = vec![!builder.exists(extremum.base.as_slice(), is_least)?];
            } else if !least {
                lacking.push(!builder.finite(set.clone())?);
            }
            let zero = [builder.or(lacking)?, builder.equal(extremum.clone(), top)?];
            let cases = [builder.and(attained)?, builder.and(zero)?];
            builder.or(cases)
        })
    }

    /// One step round the circle `0 … modulus - 1`. As in MONA, `modulus` itself counts as 0 and a greater number
    /// gives 0.
    fn step_modulo(
        &mut self,
        node: NodeTerm,
        up: bool,
        modulus: &NodeTerm,
        auxiliaries: &mut Auxiliaries,
    ) -> Limited<NodeTerm> {
        self.define("rest", auxiliaries, |this, result| {
            let (builder, one) = (&mut this.builder, NodeTerm::ROOT.then(&[0]));
            let next = |node: &NodeTerm| node.clone().then(&[0]);
            let [(inside, stepped), (wraps, wrapped)] = if up {
                let full = [
                    builder.equal(node.clone(), modulus.clone())?,
                    builder.proper_prefix(one.clone(), modulus.clone())?,
                ];
                [
                    (builder.proper_prefix(next(&node), modulus.clone())?, builder.equal(result.clone(), next(&node))?),
                    (builder.and(full)?, builder.equal(result.clone(), one)?),
                ]
            } else {
                let zero = builder.equal(node.clone(), NodeTerm::ROOT)?;
                let inside = [!zero.clone(), builder.prefix(node.clone(), modulus.clone())?];
                let wraps = [zero, builder.prefix(one, modulus.clone())?];
                [
                    (builder.and(inside)?, builder.equal(next(result), node)?),
                    (builder.and(wraps)?, builder.equal(next(result), modulus.clone())?),
                ]
            };
            let otherwise = [!inside.clone(), !wraps.clone(), builder.equal(result.clone(), NodeTerm::ROOT)?];
            let cases = [builder.and([inside, stepped])?, builder.and([wraps, wrapped])?, builder.and(otherwise)?];
            builder.or(cases)
        })
    }

    pub fn set(&mut self, id: Id<Set>, auxiliaries: &mut Auxiliaries) -> Limited<SetTerm> {
        self.nested(|this| this.top_of_set(id, auxiliaries))
    }

    fn top_of_set(&mut self, id: Id<Set>, auxiliaries: &mut Auxiliaries) -> Limited<SetTerm> {
        self.budget.spend(1)?;
        let directions = self.program.directions;
        Ok(match self.program[id] {
            Set::Variable(variable) => SetTerm::Var(self.vars[&variable]),
            Set::Bound(variable) => {
                let open = self.open_fixpoints.get_mut(&variable).expect("it stands inside its fixed point");
                open.is_mentioned = true;
                SetTerm::Bound(open.number)
            }
            Set::List(ref entries) => self.list(entries, auxiliaries)?,
            Set::Regular(ref set) => SetTerm::Regular(set.clone()),
            Set::Complement(set) => self.set(set, auxiliaries)?.complement(),
            Set::Union(ref sets) | Set::Inter(ref sets) => {
                let parts = sets.iter().map(|&set| self.set(set, auxiliaries)).collect::<Limited<Vec<_>>>()?;
                self.budget.spend(parts.iter().map(|part| part.parts().len()).sum())?;
                if matches!(self.program[id], Set::Union(_)) { SetTerm::union(parts) } else { SetTerm::inter(parts) }
            }
            Set::Along(set, ref walk) => {
                let set = self.set(set, auxiliaries)?;
                let (set, path) = (self.small(set, auxiliaries)?, walk.path());
                self.budget.spend(set.size() * path.len())?;
                path.into_iter().fold(set, SetTerm::successor)
            }
            Set::Back(set, steps) => {
                let set = self.set(set, auxiliaries)?;
                (0..steps).try_fold(set, |set, _| self.parents(set, auxiliaries))?
            }
            Set::Modal(_, Some(direction), set) => self.set(set, auxiliaries)?.step(direction),
            Set::Modal(modality, None, set) => {
                let set = self.set(set, auxiliaries)?;
                let is_copied = directions > 1 && !set.is_modal();
                if is_copied { self.small(set, auxiliaries)? } else { set }.next(modality, directions)
            }
            Set::Comprehension(member, body) => {
                let (hidden, node) = (self.vars.remove_entry(&member), self.bind(member));
                let (condition, set) = (self.formula(body)?, self.builder.variable(Kind::Set, "S"));
                self.vars.extend(hidden);
                auxiliaries.0.push(Auxiliary::Comprehension(Comprehension { set, node, condition }));
                SetTerm::Var(set)
            }
            Set::Fixpoint(extreme, variable, body) => {
                let number = self.height(body);
                self.open_fixpoints.insert(variable, OpenFixpoint { number, is_mentioned: false });
                let body = self.set(body, auxiliaries)?;
                let is_mentioned = self.open_fixpoints.remove(&variable).is_some_and(|open| open.is_mentioned);
                if is_mentioned && !body.is_closed() { SetTerm::Fixpoint(extreme, number, body.into()) } else { body }
            }
        })
    }

    /// How deeply fixed points nest in a term. Each takes that of its body for its number, so equal ones are equal terms.
    fn height(&mut self, id: Id<Set>) -> u32 {
        let mut pending = vec![id];
        while let Some(&set) = pending.last() {
            let parts = self.program[set].parts();
            let unknown = Vec::from_iter(parts.iter().filter(|part| !self.heights.contains_key(*part)));
            if unknown.is_empty() {
                let inside = parts.iter().map(|part| self.heights[part]).max().unwrap_or(0);
                self.heights.insert(set, inside + u32::from(matches!(self.program[set], Set::Fixpoint(..))));
                pending.pop();
            }
            pending.extend(unknown);
        }
        self.heights[&id]
    }

    fn list(&mut self, entries: &[(Id<Node>, Option<Id<Node>>)], auxiliaries: &mut Auxiliaries) -> Limited<SetTerm> {
        let (mut nodes, mut parts) = (Vec::new(), Vec::new());
        for &(first, last) in entries {
            let first = self.node(first, auxiliaries)?;
            match last {
                Some(last) => parts.push(SetTerm::Between([first, self.node(last, auxiliaries)?].into())),
                None => nodes.push(first),
            }
        }
        Ok(SetTerm::union(parts.into_iter().chain([SetTerm::nodes(nodes)])))
    }

    fn parents(&mut self, set: SetTerm, auxiliaries: &mut Auxiliaries) -> Limited<SetTerm> {
        let (set, roots) = (self.small(set, auxiliaries)?, self.tops());
        let (nested, roots) = (roots != [NodeTerm::ROOT], SetTerm::nodes(roots));
        let lower = if nested { set.clone().minus(roots.clone()) } else { set.clone() };
        Ok(SetTerm::union([lower.next(Modality::Diamond, self.program.directions), SetTerm::inter([set, roots])]))
    }

    /// A term for `set` that is cheap to copy. Inside a fixed point, one that mentions its variable has to stay.
    fn small(&mut self, set: SetTerm, auxiliaries: &mut Auxiliaries) -> Limited<SetTerm> {
        let size = if set.is_modal() { set.size() } else { set.unfolded_size() };
        if size <= self.tuning.thresholds.copied_operand || !set.is_closed() {
            let too_large = Exhausted::Size("written out, a set term inside a fixed point has too many parts");
            return if size > TERM / 50 { Err(too_large) } else { Ok(set) };
        }
        let var = self.builder.variable(set.kind(), "S");
        auxiliaries.0.push(Auxiliary::Defined(var, self.builder.equation(var, Term::Set(set))?));
        Ok(SetTerm::Var(var))
    }
}
