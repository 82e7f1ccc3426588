//! Rewriting the blocks of set quantifiers inside a formula.

use rustc_hash::FxHashMap;

use super::{Builder, Fingerprint, Formula, Kind, Shape, Var};
use crate::budget::Limited;

/// "Exists `vars`" of a conjunction.
pub struct Block {
    pub vars: Vec<Var>,
    pub conjuncts: Vec<Formula>,
}

/// Turns a block into an equivalent one, and says whether it has changed.
pub type Rewrite<'r> = dyn FnMut(&mut Builder, &mut Block) -> Limited<bool> + 'r;

impl Builder<'_> {
    /// An equivalent formula, in which each block with a quantifier over all sets has been through `rewrite`, outer
    /// blocks first.
    pub fn rewrite_blocks(&mut self, formula: &Formula, rewrite: &mut Rewrite) -> Limited<Formula> {
        self.rewrite_within(formula, rewrite, &mut FxHashMap::default())
    }

    fn rewrite_within(
        &mut self,
        formula: &Formula,
        rewrite: &mut Rewrite,
        known: &mut FxHashMap<Fingerprint, Formula>,
    ) -> Limited<Formula> {
        if formula.widest_quantifier() != Some(Kind::Set) {
            return Ok(formula.clone());
        }
        if !known.contains_key(&formula.fingerprint()) {
            let outer = self.set_origin(formula.origin());
            let node = self.rewrite_node(formula.general(), rewrite, known);
            self.set_origin(outer);
            known.insert(formula.fingerprint(), node?);
        }
        Ok(known[&formula.fingerprint()].rename(|parameter| formula.argument(parameter)).signed(!formula.negated))
    }

    fn rewrite_node(
        &mut self,
        node: Formula,
        rewrite: &mut Rewrite,
        known: &mut FxHashMap<Fingerprint, Formula>,
    ) -> Limited<Formula> {
        let mut block = match node.shape() {
            Shape::Exists(..) => self.open_block(&node)?,
            _ => Block { vars: Vec::new(), conjuncts: node.operands() },
        };
        let has_changed = !block.vars.is_empty() && rewrite(self, &mut block)?;
        let parts = block.conjuncts.iter().map(|part| self.rewrite_within(part, rewrite, known));
        let parts = parts.collect::<Limited<Vec<_>>>()?;
        if !has_changed && parts == block.conjuncts {
            Ok(node)
        } else if matches!(node.shape(), Shape::Iff(_)) {
            self.iff(parts[0].clone(), parts[1].clone())
        } else {
            let body = self.and(parts)?;
            self.exists(&block.vars, body)
        }
    }

    /// The block of an "exists", with the quantifiers over all sets among its conjuncts.
    fn open_block(&mut self, quantifier: &Formula) -> Limited<Block> {
        let mut block = Block { vars: Vec::new(), conjuncts: Vec::new() };
        let (mut used, mut pending) = (quantifier.vars().to_vec(), vec![quantifier.clone()]);
        while let Some(quantifier) = pending.pop() {
            let (var, body) = self.open(&quantifier, &used)?;
            used.insert(used.partition_point(|&other| other < var), var);
            block.vars.push(var);
            for conjunct in self.flatten(body, |_| true)? {
                match conjunct.shape() {
                    Shape::Exists(inner, _) if !conjunct.negated && inner.kind() == Kind::Set => pending.push(conjunct),
                    _ => block.conjuncts.push(conjunct),
                }
            }
        }
        Ok(block)
    }
}
