//! Where text comes from.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Dialect;
use crate::platform::files;
use crate::syntax::limits::FILE_BYTES;
use crate::syntax::{decode, with_plain_line_ends};

/// A text to read.
#[derive(Clone, Debug)]
pub struct Input {
    /// What messages call it. Its extension chooses the dialect.
    pub(super) name: String,
    content: Content,
    /// Whether it is read like a `.mona` file whatever its name.
    is_for_mona: bool,
}

#[derive(Clone, Debug)]
enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
    /// The text that an editor has for a file. Reading it moves no offset.
    Edited(PathBuf, Arc<str>),
}

/// The texts that an editor has for some files, which count in place of what is saved.
#[derive(Clone, Debug, Default)]
pub struct Overlay(FxHashMap<PathBuf, Arc<str>>);

impl Overlay {
    pub fn insert(&mut self, path: &Path, text: Arc<str>) {
        self.0.insert(files::canonical(path), text);
    }

    pub fn get(&self, path: &Path) -> Option<&Arc<str>> {
        if self.0.is_empty() { None } else { self.0.get(&files::canonical(path)) }
    }

    /// The file as an input, with the editor's text if there is one.
    pub fn open(&self, path: &Path) -> Input {
        match self.get(path) {
            Some(text) => Input { content: Content::Edited(path.to_owned(), Arc::clone(text)), ..Input::file(path) },
            None => Input::file(path),
        }
    }

    /// A file that a text names: in the `folder` of that text, or else in the working directory.
    pub(super) fn find(&self, name: &str, folder: Option<&Path>) -> Result<PathBuf, String> {
        let exists = |path: &Path| files::exists(path) || self.get(path).is_some();
        let written = Path::new(name);
        let beside = folder.map_or_else(|| written.to_owned(), |folder| folder.join(written));
        let path = if exists(&beside) || !exists(written) { beside } else { written.to_owned() };
        if files::exists(&path) && !files::is_file(&path) {
            return Err(format!("cannot read {}: it is not a file", path.display()));
        }
        Ok(path)
    }
}

impl Input {
    /// A file, which is read when it is loaded. Its includes are looked for beside it.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), content: Content::File(path), is_for_mona: false }
    }

    /// Text whose includes are looked for in the working directory.
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::bytes(name, text.into().into_bytes())
    }

    /// Like [`Self::text`], in any encoding that a file may have.
    pub fn bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), content: Content::Bytes(bytes), is_for_mona: false }
    }

    pub fn for_mona(self) -> Self {
        Self { is_for_mona: true, ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn path(&self) -> Option<&Path> {
        match &self.content {
            Content::File(path) | Content::Edited(path, _) => Some(path),
            Content::Bytes(_) => None,
        }
    }

    /// The dialect that the name asks for, if it does.
    pub(super) fn dialect(&self) -> Option<Dialect> {
        if self.is_for_mona {
            return Some(Dialect::Mona);
        }
        match Path::new(&self.name).extension()?.to_ascii_lowercase().to_str()? {
            "mona" => Some(Dialect::Mona),
            "s2s" => Some(Dialect::Classical),
            _ => None,
        }
    }

    /// The decoded text, or why there is none.
    pub fn read(&self) -> Result<String, String> {
        let name = &self.name;
        let bytes: &[u8] = match &self.content {
            Content::Bytes(bytes) => bytes,
            Content::Edited(_, text) => text.as_bytes(),
            Content::File(path) => {
                &files::read(path, FILE_BYTES + 1).map_err(|error| format!("cannot read {name}: {}", cause(&error)))?
            }
        };
        if bytes.len() > FILE_BYTES {
            return Err(format!("{name} is too large: the limit is {} MiB", FILE_BYTES >> 20));
        }
        if let Content::Edited(_, text) = &self.content {
            return Ok(with_plain_line_ends(text));
        }
        decode(bytes).ok_or_else(|| format!("{name} is not a text file: save it as plain text, in UTF-8"))
    }
}

/// The operating system's words without its error number.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
