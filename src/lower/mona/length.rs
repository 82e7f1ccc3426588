//! The constructs whose truth depends on the length of the word that encodes the variables: `prefix`, and some imports.
//!
//! The length is a free node variable above all positions of all variables. A quantifier may need a longer word for its
//! values, so it also quantifies a length that is no shorter.

use super::pass::Pass;
use super::quantifier::Block;
use super::reading::{Conditions, Reading};
use super::writer::Application;
use crate::budget::{Exhausted, Limited};
use crate::logic::{Extreme, Kind};
use crate::lower::Lowered;
use crate::lower::arena::{Arena, Id};
use crate::lower::classical::{Argument, Form, Formula, Node, Set, Variable};
use crate::lower::program::{Order, Proposition};
use crate::regular::Path;
use crate::syntax::Diagnostic;
use crate::syntax::limits::NESTING;
use crate::syntax::tree::Modality;

impl Pass<'_> {
    pub(super) fn depends_on_length(&self, reading: &Reading) -> bool {
        self.length.is_some_and(|length| reading.mentions(length, &self.writer))
    }

    pub(super) fn mentions_length(&self, formula: Id<Formula>) -> bool {
        self.length.is_some_and(|length| self.writer.mentions(formula).contains(&length))
    }

    /// Says that the positions of `variable` lie in a word of this length.
    pub(super) fn fits(&mut self, variable: Id<Variable>, length: Id<Variable>) -> Limited<Id<Formula>> {
        self.writer.of_all_nodes(variable, |writer, node| writer.compare(Order::ProperPrefix, node, length))
    }

    /// Whether the argument for a parameter can be written on a word. A set that may be infinite cannot, and is refused
    /// unless the length matters to the `body` only in conditions on other variables.
    pub(super) fn fits_a_word(&self, parameter: Id<Variable>, argument: Argument, body: &Reading) -> Lowered<bool> {
        let fits = !matches!(argument, Argument::Set(set) if !self.is_finite_by_its_form(set, true, false, 0)?);
        let own = body.conditions.conjuncts.iter().filter(|conjunct| conjunct.variables.contains(&parameter));
        let mut mentioned = own.flat_map(|conjunct| &conjunct.variables).chain(self.writer.mentions(body.value));
        if !fits && mentioned.any(|&variable| Some(variable) == self.length) {
            self.refuse_infinite_set()?;
        }
        Ok(fits)
    }

    /// Refuses such sets among the variables of a block, which an included file may let range over all sets.
    pub(super) fn require_finite_ranges(&self, block: &Block) -> Lowered<()> {
        let may_be_infinite =
            |&own: &Id<Variable>| self.writer.range(own) == Kind::Set && block.body.mentions(own, &self.writer);
        let is_written = self.depends_on_length(&block.body);
        if is_written && block.variables.iter().any(may_be_infinite) { self.refuse_infinite_set() } else { Ok(()) }
    }

    fn refuse_infinite_set(&self) -> Lowered<()> {
        let error =
            Diagnostic::error(self.writer.span, "this passes a set that may be infinite to a `prefix` or an `import`");
        Err(error.help("it is about one finite word, which has to hold all members of the set").into())
    }

    /// Whether the form of a set shows that it is finite, or without `sign` that its complement is.
    fn is_finite_by_its_form(&self, set: Id<Set>, sign: bool, in_fixpoint: bool, depth: u32) -> Limited<bool> {
        self.budget.spend(1)?;
        // Named sets and macros can nest terms deeper than any text does.
        if depth > 2 * NESTING {
            return Err(Exhausted::TOO_DEEP);
        }
        let is_finite = |set: &Id<Set>| self.is_finite_by_its_form(*set, sign, in_fixpoint, depth + 1);
        let each = |sets: &[Id<Set>]| sets.iter().map(is_finite).collect::<Limited<Vec<_>>>();
        Ok(match &self.writer.program[set] {
            Set::Variable(variable) => sign && self.writer.range(*variable) != Kind::Set,
            Set::List(_) => sign,
            Set::Regular(set) => set.map(|&is_member| is_member == sign).is_finite(),
            Set::Complement(set) => self.is_finite_by_its_form(*set, !sign, in_fixpoint, depth + 1)?,
            Set::Union(sets) if sign => !each(sets)?.contains(&false),
            Set::Inter(sets) if !sign => !each(sets)?.contains(&false),
            Set::Union(sets) | Set::Inter(sets) => each(sets)?.contains(&true),
            Set::Back(set, _) | Set::Modal(_, _, set) => is_finite(set)?,
            // A least fixed point that never steps forward stays below the last member of its other parts.
            Set::Fixpoint(Extreme::Least, _, body) => {
                sign && self.is_finite_by_its_form(*body, sign, true, depth + 1)?
            }
            Set::Bound(_) => sign && in_fixpoint,
            Set::Along(set, _) => !in_fixpoint && is_finite(set)?,
            Set::Fixpoint(..) | Set::Comprehension(..) => false,
        })
    }

    /// Lets a block whose body depends on the length choose a longer word, unless MONA's optimiser removes it.
    pub(super) fn lengthen(&mut self, block: &mut Block) -> Lowered<()> {
        let Some(length) = self.length.filter(|_| self.depends_on_length(&block.body)) else { return Ok(()) };
        let occurs =
            |own| block.body.conditions.named.binary_search(own).is_ok() || block.body.mentions(*own, &self.writer);
        let written = Vec::from_iter(block.variables.iter().filter(|&own| occurs(own)).copied());
        if written.iter().all(|own| block.substituted.contains(own)) {
            return Ok(());
        }
        let longer = self.writer.variable("length", Kind::Node);
        let value = self.writer.define(block.body.value);
        block.body.value = self.writer.call(&value.renamed(|own| if own == length { longer } else { own }))?;
        block.body.conditions.rename(length, longer);
        let mut domain = vec![self.writer.compare(Order::Prefix, length, longer)?];
        for variable in written {
            domain.push(self.fits(variable, longer)?);
        }
        block.domain.extend(domain.into_iter().map(|formula| self.writer.define(formula)));
        block.variables.push(longer);
        Ok(())
    }

    /// The arguments of an automaton that reads the word, and after them the set of its positions.
    pub(super) fn with_word(&mut self, mut sets: Vec<Id<Set>>) -> Lowered<Vec<Id<Set>>> {
        if !sets.iter().all(|&set| self.is_track(set)) {
            let error = Diagnostic::error(self.writer.span, "this automaton gets a term that may lie beyond its word");
            return Err(error.help("it depends on the length of the word; use `pred` in place of `macro`").into());
        }
        let length = self.writer.node(self.length.expect("a program with such an automaton has a length"));
        let first = self.writer.program.add(Node::Fixed(Path::new()));
        let with_end = self.writer.program.add(Set::List(vec![(first, Some(length))]));
        sets.push(self.writer.program.add(Set::Modal(Modality::Diamond, None, with_end)));
        Ok(sets)
    }

    /// Whether a set is written on the word: it is a variable, has a variable for its member, or is empty.
    fn is_track(&self, set: Id<Set>) -> bool {
        let program = &self.writer.program;
        match &program[set] {
            Set::Variable(_) => true,
            Set::List(entries) => matches!(entries[..], [(node, None)] if matches!(program[node], Node::Variable(_))),
            Set::Union(parts) => parts.is_empty(),
            _ => false,
        }
    }

    /// True if the sets can be continued beyond the word so that the operand is true; otherwise like the operand.
    pub(super) fn prefix(&mut self, operand: Id<Proposition>) -> Lowered<Reading> {
        let Reading { mut conditions, value, .. } = self.formula(operand)?;
        let mut conjuncts = std::mem::take(&mut conditions.conjuncts);
        conjuncts.extend(self.restrictions_of(conditions.named.clone())?);
        let calls = self.writer.calls(&conjuncts)?;
        let has_value = self.writer.and(calls)?;
        let is_true = self.writer.and(vec![has_value, value])?;
        let is_true = self.writer.define(is_true);
        let value = self.for_some_continuation(&is_true)?;
        let either = self.writer.or(vec![value, has_value])?;
        Ok(Reading::new(Conditions { conjuncts: vec![self.writer.define(either)], ..conditions }, value))
    }

    /// Says that `formula` holds for some longer word, in which each set has the same members as far as the word went.
    fn for_some_continuation(&mut self, formula: &Application) -> Limited<Id<Formula>> {
        let length = self.length.expect("a program that uses `prefix` has a length");
        let longer = self.writer.variable("length", Kind::Node);
        let mut parts = vec![self.writer.compare(Order::Prefix, length, longer)?];
        let (mut old, mut new) = (vec![length], vec![longer]);
        for &variable in &formula.variables {
            if self.writer.range(variable) > Kind::Node && !old.contains(&variable) {
                let continued = self.writer.variable("Longer", Kind::Finite);
                parts.extend([self.continues(continued, variable, length)?, self.fits(continued, longer)?]);
                old.push(variable);
                new.push(continued);
            }
        }
        let continued = formula.renamed(|own| old.iter().position(|&other| other == own).map_or(own, |at| new[at]));
        parts.push(self.writer.call(&continued)?);
        let body = self.writer.and(parts)?;
        self.writer.exists(new, body)
    }

    /// Says that `set` consists of the members of `continued` below `length`.
    fn continues(&mut self, continued: Id<Variable>, set: Id<Variable>, length: Id<Variable>) -> Limited<Id<Formula>> {
        let writer = &mut self.writer;
        let (position, continued, set) = (writer.variable("x", Kind::Node), writer.set(continued), writer.set(set));
        let early = vec![writer.within(position, continued)?, writer.compare(Order::ProperPrefix, position, length)?];
        let sides = [writer.and(early)?, writer.within(position, set)?];
        let agree = writer.formula(Form::Iff(sides))?;
        writer.forall(position, agree)
    }
}
