//! Quantifiers.
//!
//! To MONA, "exists x" is true if the body is true for some x, else false if it is false for some x, else without a
//! value. So where `C` are the conditions that mention x, it has the condition `ex x: C` and the value
//! `ex x: C & body`.

use rustc_hash::FxHashSet;

use super::pass::Pass;
use super::reading::{Outline, Reading};
use super::writer::Application;
use crate::lower::Lowered;
use crate::lower::arena::Id;
use crate::lower::classical::{self, Author, Variable};
use crate::lower::program::{Form, Proposition};

/// Consecutive quantifiers of one kind, as "exists" around a body that is negated if they are universal.
pub struct Block {
    pub variables: Vec<Id<Variable>>,
    /// Those for which MONA's optimiser puts the other side of an equation.
    pub substituted: FxHashSet<Id<Variable>>,
    /// Where the variables lie: in their universes, and in the word of a `prefix`. Some values always satisfy it.
    pub domain: Vec<Application>,
    /// With the guards of the variables.
    pub body: Reading,
}

/// One quantifier of a block.
struct Layer {
    variables: Vec<Id<Variable>>,
    guards: Vec<Reading>,
}

impl Pass<'_> {
    pub(super) fn quantified(&mut self, id: Id<Proposition>) -> Lowered<Reading> {
        let universal = self.is_universal(id);
        let block = self.block(id)?;
        self.require_finite_ranges(&block)?;
        Ok(self.exists(block)?.signed(!universal, &mut self.writer)?)
    }

    pub(super) fn is_universal(&self, id: Id<Proposition>) -> bool {
        matches!(self.source[id].form, Form::Quantified { universal: true, .. })
    }

    /// The block that starts at `id`.
    pub(super) fn block(&mut self, mut id: Id<Proposition>) -> Lowered<Block> {
        let (source, is_universal) = (self.source, self.is_universal(id));
        let (mut layers, mut domain) = (Vec::new(), Vec::new());
        while let Form::Quantified { universal, variables, body } = &source[id].form
            && *universal == is_universal
        {
            let (mut layer, mut guards) = (Layer { variables: Vec::new(), guards: Vec::new() }, Vec::new());
            for &declared in variables {
                let mut binding = self.fresh(declared, source[declared].header.weak);
                binding.conditions.named.extend(self.length.map(|_| binding.variable));
                layer.variables.push(binding.variable);
                domain.extend(self.in_universes(binding.variable, binding.universes)?);
                guards.push(self.introduce(declared, binding)?);
            }
            for (&declared, own) in variables.iter().zip(guards) {
                self.read_hint(declared, &own)?;
                layer.guards.extend(own);
            }
            // A block has one length, and these guards must not see the longer word of a later quantifier.
            let is_last = layer.guards.iter().any(|guard| self.depends_on_length(guard));
            layers.push(layer);
            id = *body;
            if is_last {
                break;
            }
        }
        let variables = layers.iter().flat_map(|layer| &layer.variables).copied().collect();
        let mut body = self.formula(id)?.signed(!is_universal, &mut self.writer)?;
        let (mut inner, mut substituted) = (FxHashSet::default(), FxHashSet::default());
        for Layer { variables, mut guards } in layers.into_iter().rev() {
            guards.push(body);
            // The text that "for all" abbreviates is `guard => body`.
            let join = if is_universal { Reading::none_of } else { Reading::and };
            body = join(guards, &mut self.writer)?;
            self.budget.spend(body.conditions.len())?;
            substituted.extend(self.substitute_equations(&variables, &mut inner, &mut body)?);
        }
        Ok(Block { variables, substituted, domain, body })
    }

    pub(super) fn exists(&mut self, mut block: Block) -> Lowered<Reading> {
        self.lengthen(&mut block)?;
        // The optimiser sees no equation under a negation, unless it has removed the quantifier as idle.
        if matches!(block.body.outline, Outline::Equations { negated: true, .. })
            && block.variables.iter().any(|&variable| block.body.mentions(variable, &self.writer))
        {
            block.body.outline = Outline::Other;
        }
        let Block { variables, mut domain, body: Reading { mut conditions, value, outline }, .. } = block;
        conditions.named.retain(|variable| !variables.contains(variable));
        let own = conditions.take_mentioning(&variables);
        if !own.is_empty() {
            domain.extend(own);
            conditions.add([self.writer.satisfiable(&variables, &domain)?]);
        }
        let mut conjuncts = self.writer.calls(&domain)?;
        conjuncts.push(value);
        let body = self.writer.and(conjuncts)?;
        let value = self.writer.formula(classical::Form::Exists { variables, body, author: Author::User })?;
        Ok(Reading { conditions, value, outline })
    }
}
