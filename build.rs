//! Generates the parser from `grammar/` and the table of standard theories from `theories/`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;
    println!("cargo::rerun-if-changed=theories");
    fs::write(
        out.join("standard.rs"),
        standard_theories(&Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("theories"))?,
    )?;
    Ok(())
}

/// An array expression with the name and the text of each theory, sorted by name.
fn standard_theories(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "s2s"));
    paths.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    let rows = paths.iter().map(|path| {
        let name = path.file_stem().unwrap_or_default();
        format!("Standard {{ name: {name:?}, text: include_str!({path:?}) }},\n")
    });
    Ok(format!("[{}]", rows.collect::<String>()))
}
