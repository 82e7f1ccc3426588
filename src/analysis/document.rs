//! A text as an editor has it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::lower::{Input, LoadOptions, Overlay};

/// A text, the path that it has or would have, and the other files that are being edited beside it.
#[derive(Clone, Debug)]
pub struct Document {
    path: PathBuf,
    pub(super) text: Arc<str>,
    /// The text itself is among them.
    pub(super) overlay: Overlay,
}

impl Document {
    /// The file need not exist. Its extension chooses the dialect, and `include` looks beside it.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Document {
        let (path, text, mut overlay) = (path.into(), text.into(), Overlay::default());
        overlay.insert(&path, Arc::clone(&text));
        Document { path, text, overlay }
    }

    /// Has `include` read this text for another file, which need not exist either.
    ///
    /// ```
    /// use s2s::analysis::{Analysis, Control, Document};
    ///
    /// let document = Document::new("main.s2s", "include \"left.s2s\"; left(root.0);")
    ///     .with_file("left.s2s", "pred left(var1 x) = x = x^.0;");
    /// let analysis = Analysis::new(&document, &Control::new());
    /// assert_eq!(analysis.decide(0, &Control::new()).verdict, s2s::Verdict::Valid);
    /// ```
    #[must_use]
    pub fn with_file(mut self, path: impl AsRef<Path>, text: impl Into<Arc<str>>) -> Document {
        self.overlay.insert(path.as_ref(), text.into());
        // The path may be another name for the document's own.
        self.overlay.insert(&self.path, Arc::clone(&self.text));
        self
    }

    pub(super) fn input(&self) -> Input {
        self.overlay.open(&self.path)
    }

    pub(super) fn load_options(&self) -> LoadOptions {
        LoadOptions { overlay: self.overlay.clone(), ..LoadOptions::default() }
    }
}
