//! The names of a document and their definitions.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use super::binders::{Binder, binders_around, is_among_states};
use super::definition::{comment_on, opening_comment, quotation};
use super::place::{Places, range};
use super::{Definition, Document, Kind};
use crate::lower::survey::{Reference, Survey, Target};
use crate::platform::{files, on_deep_stack};
use crate::span::{FileId, Span};
use crate::syntax::tree::{Name, Statement, StatementKind};
use crate::syntax::words::word_at;

/// The document is the first of its sources.
pub(super) const DOCUMENT: FileId = FileId(0);

/// What the names of a document stand for. A statement that does not parse is left out, and the rest counts.
///
/// ```
/// use s2s::analysis::{Document, Origin, Outline};
///
/// let text = "use paths;  pred thin(var2 T) = path(T);  theorem unfinished: all2 T: th";
/// let outline = Outline::new(&Document::new("draft.s2s", text));
/// assert_eq!(outline.definitions()[0].name, "thin");
/// let (_, path) = outline.definition_at(text.find("path(").unwrap()).unwrap();
/// assert_eq!(path.place.origin, Origin::Theory("paths"));
/// assert!(outline.completions(text.len()).iter().any(|completion| completion.text == "thin"));
/// ```
pub struct Outline {
    pub(super) survey: Survey,
    /// For the spans of the survey.
    pub(super) places: Places,
}

impl Outline {
    /// Parses a document with all that it includes and uses, and checks nothing.
    pub fn new(document: &Document) -> Outline {
        let survey = on_deep_stack(|| Survey::of(&document.input(), &document.overlay));
        Outline { places: Places::new(document, &survey.sources, &survey.references), survey }
    }

    /// What the statements of the document itself declare, and its named goals, in the order of the text.
    pub fn definitions(&self) -> Vec<Definition> {
        let statements = self.survey.statements[DOCUMENT.0 as usize].iter();
        statements.flat_map(|own| names_of(own).into_iter().map(move |name| self.declared_by(own, name.span))).collect()
    }

    /// The word that has this offset or ends there, and what it stands for.
    pub fn definition_at(&self, offset: usize) -> Option<(Range<usize>, Definition)> {
        let word = word_at(self.text(), offset)?;
        let definition = self.definition_of(Span { file: DOCUMENT, start: word.start as u32, end: word.end as u32 })?;
        Some((word, definition))
    }

    /// Whether the document reads this file or tries to, so that a change of the file calls for a new analysis.
    pub fn reads(&self, path: impl AsRef<Path>) -> bool {
        let wanted = files::canonical(path.as_ref());
        let is_wanted = |target: &Target| matches!(target, Target::File(path) if files::canonical(path) == wanted);
        self.survey.references.iter().any(|reference| is_wanted(&reference.target))
    }

    pub(super) fn text(&self) -> &str {
        self.survey.sources.whole(DOCUMENT)
    }

    fn definition_of(&self, word: Span) -> Option<Definition> {
        let is_here = |span: Span| span.file == DOCUMENT && word.start <= span.start && span.end <= word.end;
        if let Some(reference) = self.survey.references.iter().find(|reference| is_here(reference.written)) {
            return self.file(reference);
        }
        let (syntax, statement) = (&self.survey.syntax, self.survey.statement_at(DOCUMENT, word.start));
        if let Some(statement) = statement {
            if let Some(name) = names_of(statement).into_iter().find(|name| is_here(name.span)) {
                return Some(self.declared_by(statement, name.span));
            } else if is_among_states(syntax, &statement.kind, word.start) {
                return None;
            }
        }
        let symbol = syntax.symbol(self.survey.sources.text(word))?;
        match self.binders(word.start).iter().rfind(|binder| binder.name.symbol == symbol) {
            Some(binder) => Some(self.bound_by(binder)),
            None => self.declared_at(self.survey.declaration(symbol, word.start)?),
        }
    }

    pub(super) fn binders(&self, offset: u32) -> Vec<Binder> {
        let statement = self.survey.statement_at(DOCUMENT, offset);
        statement.map_or_else(Vec::new, |statement| binders_around(&self.survey.syntax, &statement.kind, offset))
    }

    pub(super) fn bound_by(&self, binder: &Binder) -> Definition {
        let name = self.survey.syntax.spelling(binder.name.symbol);
        Definition {
            name: name.to_owned(),
            kind: Kind::Variable,
            place: self.places.place(binder.name.span),
            extent: range(binder.name.span),
            text: binder.sort.map_or_else(|| name.to_owned(), |sort| format!("{} {name}", sort.keyword())),
            comment: binder.role.to_owned(),
        }
    }

    /// The definition whose name stands at this span.
    pub(super) fn declared_at(&self, name: Span) -> Option<Definition> {
        Some(self.declared_by(self.survey.statement_at(name.file, name.start)?, name))
    }

    fn declared_by(&self, statement: &Statement, name: Span) -> Definition {
        let sources = &self.survey.sources;
        Definition {
            name: sources.text(name).to_owned(),
            kind: Kind::of(&statement.kind),
            place: self.places.place(name),
            extent: range(statement.span),
            text: quotation(sources.text(statement.span)),
            comment: comment_on(sources.whole(name.file), range(statement.span)),
        }
    }

    /// A file or a theory that has been read, as a definition at its start.
    fn file(&self, reference: &Reference) -> Option<Definition> {
        let sources = &self.survey.sources;
        let file = FileId(sources.files().position(|(name, _)| name == reference.file_name)? as u32);
        let name = sources.text(reference.written).to_owned();
        Some(Definition {
            text: match reference.target {
                Target::File(_) => format!("include {name}"),
                Target::Standard(_) => format!("use {name}"),
            },
            name,
            kind: Kind::Theory,
            place: self.places.place(Span { file, start: 0, end: 0 }),
            extent: 0..0,
            comment: opening_comment(sources.whole(file)),
        })
    }
}

/// The names that a statement introduces, that of a goal included.
fn names_of(statement: &Statement) -> Vec<Name> {
    match &statement.kind {
        StatementKind::Goal(goal) => vec![goal.name],
        StatementKind::Verify(title, _) => Vec::from_iter(*title),
        // It says more of a variable that has been declared before.
        StatementKind::Positions(..) => Vec::new(),
        other => other.declared_names(),
    }
}

impl fmt::Debug for Outline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.definitions().iter().map(|definition| &definition.name)).finish()
    }
}
