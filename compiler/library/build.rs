//! Lists the files under `scheme/`, so that adding a library takes no more than adding its file.
//!
//! Their comments are left out, since an executable with `eval` carries this text and every build
//! reads some of it. `brolga-doc` has the files whole.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=scheme");
    // As in `common/locate.rs`.
    println!("cargo::metadata=root={}", env::current_dir()?.display());
    let root = env::current_dir()?.join("scheme");
    let mut files = Vec::new();
    collect(&root, &mut files)?;
    let mut rows = Vec::new();
    for file in &files {
        let path = file.strip_prefix(&root).expect("the file was found under the root");
        rows.push(format!("({path:?}, {:?}),", without_comments(&fs::read_to_string(file)?)));
    }
    rows.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("files.rs"), format!("&[{}]", rows.join("\n")))
}

/// Empties each line that holds only a comment, so that the code keeps its lines and columns.
fn without_comments(text: &str) -> String {
    let mut code = String::new();
    for line in text.lines() {
        if !line.trim_start().starts_with(";;") {
            code.push_str(line);
        }
        code.push('\n');
    }
    code
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}
