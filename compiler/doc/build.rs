//! Embeds the files whose comments describe the public names. The crates that own those files end
//! up in users' executables, so they keep none of that text themselves.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    embed("libraries", &root_of("LIBRARY").join("scheme"))?;
    embed("primitives", &root_of("ABI").join("src/primitives"))?;
    let special_forms = root_of("FRONT").join("src/syntax/special.rs");
    println!("cargo::rustc-env=SPECIAL_FORMS={}", special_forms.display());
    Ok(())
}

/// The folder of a crate that says where it is, as `common/locate.rs` does.
fn root_of(name: &str) -> PathBuf {
    env::var_os(format!("DEP_BROLGA_{name}_ROOT")).expect("the crate gives its root").into()
}

/// Writes `NAME.rs`, a table of the path and the text of each file under the root.
fn embed(name: &str, root: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", root.display());
    let mut rows = Vec::new();
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if let Ok(inner) = path.strip_prefix(root) {
            rows.push(format!("({inner:?}, include_str!({path:?})),"));
        }
    }
    rows.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join(format!("{name}.rs")), format!("&[{}]", rows.join("\n")))
}
