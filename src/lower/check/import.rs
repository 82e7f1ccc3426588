//! MONA's `import`: a [stored](crate::lower::stored) automaton as a formula.
//!
//! Its first letter has the truth values, and becomes a distinction of cases. From there on it is a declared automaton
//! that ends in the blank rest of the word, or at its [`End`] if more blanks can change the answer.

use std::collections::BTreeMap;
use std::path::Path;

use super::scope::Entity;
use super::{Checker, advise, fail};
use crate::logic::Machine;
use crate::logic::Status;
use crate::logic::machine::{Acceptance, Guard, Moves, State};
use crate::lower::arena::{Arena, Id};
use crate::lower::program::{Argument, Connective, Form, Mention, Proposition, Set};
use crate::lower::stored::{self, Stored};
use crate::lower::{Dialect, Input, Lowered, Sort};
use crate::platform::files;
use crate::span::Span;
use crate::syntax::Diagnostic;
use crate::syntax::limits::TERM;
use crate::syntax::tree::{Chain, ExprId, ExprKind};

impl Checker<'_> {
    /// The text of a string argument, without its quotes.
    pub(super) fn string(&self, id: ExprId) -> &str {
        let mut characters = self.sources.text(self.tree[id].span).chars();
        characters.next();
        characters.next_back();
        characters.as_str()
    }

    pub(super) fn import(&mut self, file: ExprId, pairs: &[ExprId], span: Span) -> Lowered<Form> {
        if self.directions() != 1 {
            return advise(span, "`import` reads automata on words only", "define a predicate and `include` its file");
        }
        let place = self.tree[file].span;
        // As in MONA, the working directory comes first, since that is where `export` writes.
        let written = Path::new(self.string(file));
        let is_here = self.state.fence.is_none() && files::is_file(written);
        let path = if is_here { written.to_owned() } else { self.find_file(self.string(file), place)? };
        let text = Input::file(&path).read().map_err(|message| Diagnostic::error(place, message))?;
        let stored =
            stored::read(&text).map_err(|cause| Diagnostic::error(place, format!("{}, {cause}", path.display())))?;
        let arguments = self.actual_variables(&stored, pairs, span)?;
        let mut sets = Vec::new();
        for &argument in &arguments {
            sets.push(match argument {
                Argument::Set(set) => set,
                Argument::Node(node) => self.state.program.add(Set::List(vec![(node, None)])),
                _ => self.state.program.add(Set::Union(Vec::new())),
            });
        }
        let end = self.end_of_word(&stored, place)?;
        let call = Call { stored: &stored, arguments, sets, end, span };
        let is_true = self.ends_in(&call, |status| status == Status::Accepting)?;
        let mut conjuncts = vec![is_true];
        if self.state.setting.dialect == Dialect::Mona {
            let has_value = self.ends_in(&call, |status| status != Status::DontCare)?;
            self.state.has_conditions = true;
            conjuncts.push(self.proposition(Form::Restrict(has_value), span));
            // A truth value brings its restriction also if the automaton never tests it.
            for &argument in &call.arguments {
                if let Argument::Boolean(truth) = argument {
                    conjuncts.push(self.proposition(Form::Connective(Connective::Iff, vec![truth, truth]), span));
                }
            }
        }
        Ok(Form::Connective(Connective::And, conjuncts))
    }

    /// Where the word ends for this automaton, if that matters.
    fn end_of_word(&mut self, stored: &Stored, place: Span) -> Lowered<Option<End>> {
        if stored.ignores_padding() {
            return Ok(None);
        }
        if self.state.setting.dialect == Dialect::Mona {
            self.use_length("an automaton that depends on the length of the word", place)?;
            return Ok(Some(End::Length));
        }
        match self.state.program.positions {
            Some(positions) if self.state.program[positions].sort == Sort::Set => {
                self.mentions.push(Mention::Global(positions));
                Ok(Some(End::Positions(self.state.program.add(Set::Variable(positions)))))
            }
            _ => advise(place, "this automaton depends on the length of the word", "import it under `m2l-str;`"),
        }
    }

    /// Gives the program a length of the word, for `construct`.
    pub(super) fn use_length(&mut self, construct: &str, place: Span) -> Lowered<()> {
        if self.directions() > 1 || !self.state.program.header.weak {
            return fail(place, format!("{construct} is about finite words: it needs the header `ws1s` or `m2l-str`"));
        }
        if !self.defaults_apply {
            return fail(place, format!("{construct} cannot stand in a default restriction"));
        }
        self.state.program.depends_on_length = true;
        Ok(())
    }

    /// For each variable of the automaton, the one that a pair `formal -> actual` gives for it.
    fn actual_variables(&mut self, stored: &Stored, pairs: &[ExprId], span: Span) -> Lowered<Vec<Argument>> {
        let mut given = BTreeMap::new();
        for &pair in pairs {
            let ExprKind::Chain(Chain::Implies, sides) = &self.tree[pair].kind else {
                return fail(
                    self.tree[pair].span,
                    "expected a variable of the automaton and one of the formula: `a -> b`",
                );
            };
            let (formal, actual) = (self.bare_name(sides[0])?, self.bare_name(sides[1])?);
            if sides.len() > 2 || !matches!(self.resolve(actual)?, Entity::Variable(_)) {
                return fail(actual.span, "expected a variable");
            }
            given.insert(self.spelling(formal), sides[1]);
        }
        let is_complete = stored.variables.iter().all(|(name, _)| given.contains_key(name.as_str()));
        if !is_complete || pairs.len() != stored.variables.len() {
            let names = Vec::from_iter(stored.variables.iter().map(|(name, _)| name.as_str()));
            return advise(
                span,
                "each variable of the automaton needs one pair",
                format!("it has: {}", names.join(", ")),
            );
        }
        stored.variables.iter().map(|(name, sort)| self.argument(given[name.as_str()], *sort)).collect()
    }

    /// Says that the word of the arguments leads to a `wanted` status.
    fn ends_in(&mut self, call: &Call, wanted: impl Fn(Status) -> bool) -> Lowered<Id<Proposition>> {
        let Call { stored, span, .. } = *call;
        let (machine, mut cases) = (self.as_machine(call, wanted)?, Vec::new());
        for (tests, start) in stored.ways(stored.initial) {
            self.budget.spend(machine.states.len())?;
            let mut conjuncts = Vec::new();
            for (track, bit) in tests {
                conjuncts.push(match call.arguments[track] {
                    Argument::Boolean(truth) if bit => truth,
                    Argument::Boolean(truth) => self.proposition(Form::Not(truth), span),
                    _ => self.proposition(Form::Truth(!bit), span),
                });
            }
            let (machine, sets) = (Machine { start, ..machine.clone() }.into(), call.sets.clone());
            let accepts = match call.end {
                None => Form::Accepts(machine, sets),
                Some(End::Positions(all)) => Form::Accepts(machine, [sets, vec![all]].concat()),
                Some(End::Length) => Form::AcceptsWord(machine, sets),
            };
            conjuncts.push(self.proposition(accepts, span));
            cases.push(self.proposition(Form::Connective(Connective::And, conjuncts), span));
        }
        Ok(self.proposition(Form::Connective(Connective::Or, cases), span))
    }

    fn as_machine(&self, call: &Call, wanted: impl Fn(Status) -> bool) -> Lowered<Machine> {
        let (stored, has_end) = (call.stored, call.end.is_some());
        let test = |(track, bit)| if bit { Guard::Parameter(track) } else { !Guard::Parameter(track) };
        let in_word = |bit| has_end.then(|| test((stored.variables.len(), bit)));
        let (mut states, mut size) = (Vec::new(), 0);
        for (state, &status) in stored.statuses.iter().enumerate() {
            let mut guards = BTreeMap::<usize, Vec<Guard>>::new();
            for (tests, target) in stored.ways(state) {
                size += 1 + tests.len();
                self.budget.spend(1 + tests.len())?;
                if size > TERM {
                    return fail(
                        call.span,
                        format!("written out, the guards of this automaton have more than {TERM} tests"),
                    );
                }
                guards.entry(target).or_default().push(Guard::and(tests.into_iter().map(test).chain(in_word(true))));
            }
            let mut rules =
                Vec::from_iter(guards.into_iter().map(|(target, own)| (Guard::or(own), Moves::Move(0, target))));
            rules.extend(
                in_word(false).filter(|_| wanted(status)).map(|past_the_end| (past_the_end, Moves::And(Vec::new()))),
            );
            states.push(State { name: format!("q{state}").into(), rules });
        }
        let lasting = (0..states.len()).filter(|&state| !has_end && wanted(stored.statuses[state]));
        let parameters = (0..call.sets.len() + usize::from(has_end)).map(|track| format!("X{track}").into()).collect();
        Ok(Machine {
            name: "imported".into(),
            parameters,
            acceptance: Acceptance::Buchi(lasting.collect()),
            states,
            start: 0,
        })
    }
}

/// An automaton with its arguments.
struct Call<'s> {
    stored: &'s Stored,
    arguments: Vec<Argument>,
    /// The set of each argument.
    sets: Vec<Id<Set>>,
    end: Option<End>,
    span: Span,
}

/// Where an automaton stops reading.
#[derive(Clone, Copy)]
enum End {
    /// Classically: after this set, that of `allpos`.
    Positions(Id<Set>),
    /// In MONA's reading: after the word that encodes the variables, which a quantifier can lengthen.
    Length,
}
