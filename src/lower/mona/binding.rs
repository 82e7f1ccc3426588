//! Binding a variable: which restrictions it has, and whether they are conditions or guards.

use super::pass::{Binding, Exemption, Pass, Universes};
use super::reading::Reading;
use super::term::Footprint;
use super::writer::Application;
use crate::lower::arena::Id;
use crate::lower::classical::{self, Form};
use crate::lower::program::{Order, Role, Variable};
use crate::lower::{Dialect, Lowered};

impl Pass<'_> {
    /// Brings a variable into scope, and gives its guards. In MONA's reading its restrictions become the conditions of
    /// its occurrences instead, unless it is free.
    pub(super) fn introduce(&mut self, id: Id<Variable>, mut binding: Binding) -> Lowered<Vec<Reading>> {
        let declared = &self.source[id];
        let three_valued = declared.dialect == Dialect::Mona;
        let (own, inside) =
            if three_valued { (binding.exemption, Exemption::FromAll) } else { (Exemption::None, Exemption::None) };
        self.bindings.insert(id, Binding { exemption: inside, ..binding.clone() });
        let companions = Vec::from_iter(declared.companions.iter().map(|&other| (other, self.binding(other).clone())));
        self.bindings
            .extend(companions.iter().map(|(other, own)| (*other, Binding { exemption: inside, ..own.clone() })));
        let mut restrictions = self.restrictions(id, own)?;
        self.bindings.extend(companions);
        if three_valued && declared.role != Role::Global {
            let writer = &mut self.writer;
            binding.conditions.unite(restrictions.drain(..).map(|restriction| restriction.into_conditions(writer)));
        }
        self.bindings.insert(id, binding);
        let mut guards = self.bounds(id)?;
        guards.extend(restrictions);
        Ok(guards)
    }

    /// That the variable lies in the finite word or tree of a classical `m2l` header, and in the set written after it.
    fn bounds(&mut self, id: Id<Variable>) -> Lowered<Vec<Reading>> {
        let (declared, variable, mut bounds) = (&self.source[id], self.binding(id).variable, Vec::new());
        if let Some(positions) = self.source.positions
            && declared.header.bounded
            && declared.dialect == Dialect::Classical
            && matches!(declared.role, Role::Quantified | Role::Global)
        {
            let mut footprint = Footprint::default();
            let all = self.writer.set(self.occurrence(positions, &mut footprint));
            bounds.push(Reading::new(footprint.into_conditions(), self.writer.within(variable, all)?));
        }
        if let Some(bound) = declared.bound {
            let mut footprint = Footprint::default();
            let (variable, set) = (self.occurrence(id, &mut footprint), self.set(bound, &mut footprint)?);
            bounds.push(Reading::new(footprint.into_conditions(), self.writer.within(variable, set)?));
        }
        Ok(bounds)
    }

    /// The variable's `where`, or else its default restrictions, unless it is exempt.
    fn restrictions(&mut self, id: Id<Variable>, exemption: Exemption) -> Lowered<Vec<Reading>> {
        let (source, declared) = (self.source, &self.source[id]);
        match (declared.restriction, exemption) {
            (Some(restriction), Exemption::None | Exemption::FromDefault) => Ok(vec![self.formula(restriction)?]),
            (None, Exemption::None) => {
                source.defaults_for(declared).map(|default| self.call_on_variable(default, id)).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Says that a variable lies in these universes, unless there is just the whole tree.
    pub(super) fn in_universes(
        &mut self,
        variable: Id<classical::Variable>,
        universes: Universes,
    ) -> Lowered<Option<Application>> {
        if !self.has_universes() {
            return Ok(None);
        }
        let roots = self.roots(universes);
        let formula = self.writer.of_all_nodes(variable, |writer, node| {
            let node = writer.node(node);
            let below = roots.into_iter().map(|root| writer.formula(Form::Nodes(Order::Prefix, root, node)));
            let cases = below.collect::<Result<_, _>>()?;
            writer.or(cases)
        })?;
        Ok(Some(self.writer.define(formula)))
    }
}
