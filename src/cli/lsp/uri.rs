//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

/// All but what may stand in the path of a URI.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// The file of a URI. A text that has none, such as `untitled:1`, gets a name in the working directory.
pub fn path_of(uri: &Uri) -> PathBuf {
    let decoded = percent_decode_str(uri.as_ref()).decode_utf8_lossy();
    let Some(rest) = decoded.strip_prefix("file:") else { return decoded.replace(['/', '\\', ':'], "-").into() };
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).filter(|own| own.starts_with('/'));
    let path = path.unwrap_or(rest);
    let starts_with_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    path[usize::from(starts_with_drive)..].into()
}

pub fn uri_of(path: &Path) -> Uri {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).to_string_lossy().into_owned();
    let path = if cfg!(windows) { path.replace('\\', "/") } else { path };
    let prefix = match path.as_bytes() {
        [b'/', b'/', ..] if cfg!(windows) => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{prefix}{}", percent_encode(path.as_bytes(), ESCAPED)).into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_as_a_uri() {
        let path = Path::new("/a b/König #1/50%.s2s");
        assert_eq!(uri_of(path).as_ref(), "file:///a%20b/K%C3%B6nig%20%231/50%25.s2s");
        assert_eq!(path_of(&uri_of(path)), path);
        for spelling in ["file:/a.s2s", "file://localhost/a.s2s"] {
            assert_eq!(path_of(&spelling.into()), Path::new("/a.s2s"));
        }
    }
}
