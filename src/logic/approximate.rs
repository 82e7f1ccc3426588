//! Weaker and stronger formulas that keep only a few operands of each "and" and "or".

use rustc_hash::FxHashMap;

use super::{Builder, Fingerprint, Formula, Shape};
use crate::budget::Limited;

/// Approximations of nodes, over their parameters, by the node and whether it is the weaker one.
type Known = FxHashMap<(Fingerprint, bool), Formula>;

impl Builder<'_> {
    /// A formula that `formula` implies, or without `weaker` one that implies it. Where that direction allows it, only
    /// the `width` smallest operands are kept.
    pub fn approximate(&mut self, formula: &Formula, weaker: bool, width: usize) -> Limited<Formula> {
        self.narrow(formula, weaker, width, &mut Known::default())
    }

    fn narrow(&mut self, formula: &Formula, weaker: bool, width: usize, known: &mut Known) -> Limited<Formula> {
        let node_weaker = weaker != formula.negated;
        let key = (formula.fingerprint(), node_weaker);
        if !known.contains_key(&key) {
            let node = match formula.shape() {
                Shape::And(parts) => {
                    let kept = parts.iter().take(if node_weaker { width } else { usize::MAX });
                    let parts: Limited<Vec<_>> =
                        kept.map(|part| self.narrow(part, node_weaker, width, known)).collect();
                    self.and(parts?)?
                }
                Shape::Exists(var, body) => {
                    let body = self.narrow(body, node_weaker, width, known)?;
                    self.exists(&[*var], body)?
                }
                _ => formula.general(),
            };
            known.insert(key, node);
        }
        Ok(known[&key].rename(|parameter| formula.argument(parameter)).signed(!formula.negated))
    }
}
