//! The standard theories as files, so that any editor can open one. They are written when they are first needed.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

/// A read-only file with this theory. Its folder is named after the text, so versions of the program do not clash.
pub fn file_of(name: &str, text: &str) -> io::Result<PathBuf> {
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = cache.or_else(|| Some(env::home_dir()?.join(".cache")));
    let cache = cache.ok_or_else(|| io::Error::other("there is no home directory"))?;
    let folder = cache.join("s2s").join("theories").join(format!("{:016x}", xxh3_64(text.as_bytes())));
    let path = folder.join(format!("{name}.s2s"));
    if fs::read(&path).is_ok_and(|saved| saved == text.as_bytes()) {
        return Ok(path);
    }
    fs::create_dir_all(&folder)?;
    let mut draft = NamedTempFile::new_in(&folder)?;
    draft.write_all(text.as_bytes())?;
    let file = draft.persist(&path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)?;
    Ok(path)
}
