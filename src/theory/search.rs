//! Finding the theory files in a directory.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::lower::Input;
use crate::platform::files;

/// The `.s2s` and `.mona` files below a directory, in the order of their names. Hidden entries are skipped. Links are
/// followed, but no directory is entered twice. A directory that cannot be read counts as a file, which fails to load.
pub fn search(directory: &Path) -> Vec<Input> {
    let (mut found, mut entered, mut pending) = (Vec::new(), HashSet::new(), vec![directory.to_owned()]);
    while let Some(path) = pending.pop() {
        if !files::is_directory(&path) {
            if is_theory_file(&path) {
                found.push(Input::file(path));
            }
        } else if entered.insert(files::canonical(&path)) {
            match visible_entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                Err(_) => found.push(Input::file(path)),
            }
        }
    }
    found
}

/// Whether the name ends in `.s2s` or `.mona`.
pub fn is_theory_file(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("s2s") || end.eq_ignore_ascii_case("mona"))
}

pub(super) fn visible_entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let is_hidden = |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let mut paths = files::entries(directory)?;
    paths.retain(|path| !is_hidden(path));
    paths.sort();
    Ok(paths)
}
