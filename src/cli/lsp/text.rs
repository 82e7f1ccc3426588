//! One version of a text that is open in the editor.

use std::cell::OnceCell;
use std::path::PathBuf;

use lsp_types::{Location, Uri};

use super::background::Knowledge;
use super::lines::Lines;
use super::theories;
use super::uri::uri_of;
use crate::analysis::{Control, Document, Origin, Outline, Place};

pub struct OpenText {
    pub uri: Uri,
    pub path: PathBuf,
    /// The editor's number for it.
    pub version: i32,
    pub lines: Lines,
    /// With the other open texts as they were when its analysis started.
    pub document: Document,
    /// Made when a request needs it.
    pub outline: OnceCell<Outline>,
    /// Of its analysis in the background.
    pub control: Control,
    /// What that has reported so far.
    pub knowledge: Knowledge,
}

impl OpenText {
    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::new(&self.document))
    }

    /// A place as the editor can open it. It fails if a standard theory cannot be written to a file.
    pub fn locate(&self, place: &Place) -> Result<Location, String> {
        let path = match &place.origin {
            Origin::Document => return Ok(Location::new(self.uri.clone(), self.lines.range(&place.range))),
            Origin::File(path) => path.clone(),
            Origin::Theory(name) => theories::file_of(name, &place.text)
                .map_err(|error| format!("cannot write the theory `{name}` to the cache folder: {error}"))?,
        };
        Ok(Location::new(uri_of(&path), Lines::new(place.text.clone()).range(&place.range)))
    }
}

impl Drop for OpenText {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
