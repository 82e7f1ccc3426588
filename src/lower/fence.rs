//! Which files an input may read, if it is not trusted with all.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::platform::files;

/// Paths are compared with their links followed.
#[derive(Clone, Debug)]
pub struct Fence {
    /// Only what lies below this folder can be read.
    pub folder: PathBuf,
    /// Nothing at or below these can be.
    pub barred: Arc<[PathBuf]>,
}

impl Fence {
    pub fn admits(&self, path: &Path) -> bool {
        let target = files::canonical(path);
        files::is_file(path)
            && target.starts_with(&self.folder)
            && !self.barred.iter().any(|own| target.starts_with(own))
    }
}
