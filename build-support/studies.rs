//! Puts the study files into the command, so that it has them when the checkout is gone.

use crate::{Result, files};

const DIR: &str = "studies";

/// The source of a list of each study's name, its path and its text.
pub fn table() -> Result<String> {
    println!("cargo::rerun-if-changed={DIR}");
    let mut rows = String::new();
    for path in files(DIR, "toml") {
        let name = path.file_stem().and_then(|name| name.to_str());
        let name = name.ok_or_else(|| format!("{} is not named in UTF-8", path.display()))?;
        // An editor's lock file or draft.
        if name.starts_with('.') {
            continue;
        }
        let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))");
        rows += &format!("    ({name:?}, {path:?}, {text}),\n");
    }
    Ok(format!("&[\n{rows}]\n"))
}
