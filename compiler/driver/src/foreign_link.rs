//! Links the user's C libraries and object files into an executable.
//!
//! Scheme code finds a C function by its name, when it runs. So that the linker keeps those
//! functions, and the runtime can find them even in a static executable, a small C file lists each
//! name that the program spells out.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::path::{self, Path, PathBuf};

use brolga_abi::Primitive;
use brolga_abi::foreign::LINK_FUNCTIONS;
use brolga_tree::{Constant, Expr, ExprKind};
use clap::{Args, ValueHint};

use crate::failure::{Failure, OrCannot, Result};
use crate::link::{Linkage, ObjectFile, Rejection, link, try_link};
use crate::pipeline::ExpandedProgram;

/// The C libraries to link with.
#[derive(Debug, Args)]
pub struct LibraryFlags {
    /// Link with the C library libNAME, for `foreign-procedure`
    #[arg(short = 'l', value_name = "NAME", help_heading = "C libraries")]
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub libraries: Vec<String>,
    /// Look for those in DIR too, both now and when the executable runs
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "C libraries")]
    pub folders: Vec<PathBuf>,
}

/// What a program's C code comes from, and which of it the program names.
#[derive(Clone)]
pub struct ForeignLink<'a> {
    flags: &'a LibraryFlags,
    files: &'a [PathBuf],
    linkage: Linkage,
    names: BTreeMap<String, ForeignNeed>,
    looks_for_c: bool,
    loads_libraries: bool,
}

#[derive(Clone)]
enum ForeignNeed {
    /// The program asks whether the name is defined.
    Optional,
    /// It is used, at this place if that is in the user's code.
    Used(Option<String>),
}

impl<'a> ForeignLink<'a> {
    pub fn new(
        expanded: &ExpandedProgram,
        flags: &'a LibraryFlags,
        files: &'a [PathBuf],
        linkage: Linkage,
    ) -> Result<ForeignLink<'a>> {
        for file in files {
            check_input(file)?;
        }
        for folder in &flags.folders {
            fs::read_dir(folder).or_cannot_file("look for libraries in", folder)?;
        }
        let mut foreign = ForeignLink {
            flags,
            files,
            linkage,
            names: BTreeMap::new(),
            looks_for_c: false,
            // Evaluated code may do anything.
            loads_libraries: expanded.program.hooks.apply_interpreted.is_some(),
        };
        if foreign.has_inputs() || linkage == Linkage::Static {
            for item in &expanded.program.items {
                item.value().walk(&mut |expr| foreign.note(expanded, expr));
            }
        }
        Ok(foreign)
    }

    fn has_inputs(&self) -> bool {
        !self.files.is_empty() || !self.flags.libraries.is_empty() || !self.flags.folders.is_empty()
    }

    fn note(&mut self, expanded: &ExpandedProgram, expr: &Expr) {
        use Primitive::*;
        let ExprKind::Primitive(primitive, operands) = &expr.kind else { return };
        if !matches!(primitive, LoadSharedObject | IsForeignEntry | ForeignEntry | ForeignFunction)
        {
            return;
        }
        self.looks_for_c = true;
        if *primitive == LoadSharedObject {
            self.loads_libraries = true;
            return;
        }
        let ExprKind::Constant(constant) = operands[0].kind else { return };
        let Constant::String(name) = &expanded.program.tables[constant] else { return };
        if *primitive == IsForeignEntry {
            self.names.insert(name.clone(), ForeignNeed::Optional);
            return;
        }
        let place = expanded.expander.sources().locate(operands[0].span);
        let place = place.map(|it| format!("{}:{}:{}", it.file.name, it.line, it.column));
        self.names.entry(name.clone()).or_insert(ForeignNeed::Used(place));
    }

    /// Returns the bytes of the executable.
    pub fn link(mut self, object: &ObjectFile) -> Result<Vec<u8>> {
        // A static executable needs the table even for the C library's functions.
        let needs_table = !self.is_dynamic() && (self.looks_for_c || self.loads_libraries);
        if !self.has_inputs() && !needs_table {
            return link(object, self.linkage);
        }
        self.drop_missing(|name| !is_symbol(name))?;
        loop {
            let Rejection { failure, output } =
                match try_link(object, self.linkage, |scratch| self.arguments(scratch))? {
                    Ok(executable) => return Ok(executable),
                    Err(rejection) => rejection,
                };
            if let Some(failure) = self.missing_library(&output) {
                return Err(failure);
            }
            let count = self.names.len();
            self.drop_missing(|name| says_undefined(&output, name))?;
            if self.names.len() == count {
                return Err(failure);
            }
        }
    }

    fn is_dynamic(&self) -> bool {
        self.linkage == Linkage::Dynamic
    }

    /// Forgets the names that nothing defines, or fails if the program cannot do without them.
    fn drop_missing(&mut self, is_missing: impl Fn(&str) -> bool) -> Result<()> {
        let may_come_later = self.loads_libraries && self.is_dynamic();
        let mut list = String::new();
        for (name, need) in self.names.extract_if(.., |name, _| is_missing(name)) {
            match need {
                ForeignNeed::Used(Some(place)) if !may_come_later => {
                    list += &format!("\n  {name} ({place})")
                }
                ForeignNeed::Used(None) if !may_come_later => list += &format!("\n  {name}"),
                _ => {}
            }
        }
        if list.is_empty() {
            return Ok(());
        }
        let message = format!("no library or object file defines these C functions:{list}");
        Err(Failure::new(message).hint(
            "name a library with `-l NAME`, or an object file after the program\n\
             a function may be missing if the program asks `foreign-entry?` about it",
        ))
    }

    fn missing_library(&self, output: &str) -> Option<Failure> {
        let is_missing = |name: &&String| {
            let flag = format!("-l{name}");
            let mut complaints = output.lines().filter(|line| line.contains(" find "));
            complaints.any(|line| line.split(' ').any(|word| word.trim_end_matches(':') == flag))
        };
        let name = self.flags.libraries.iter().find(is_missing)?;
        let files = match name.strip_prefix(':') {
            Some(file) => file.to_owned(),
            None if self.is_dynamic() => format!("lib{name}.so or lib{name}.a"),
            None => format!("lib{name}.a"),
        };
        let failure = Failure::new(format!("cannot find the C library `{name}` ({files})"));
        Some(failure.hint("install its development package, or name its folder with `-L DIR`"))
    }

    /// Writes the table in the linker's folder, and gives the linker's further arguments.
    fn arguments(&self, scratch: &Path) -> Result<Vec<OsString>> {
        let table = scratch.join("functions.c");
        fs::write(&table, self.table()).or_cannot_file("write", &table)?;
        let mut arguments: Vec<OsString> = vec![table.into()];
        if self.is_dynamic() {
            // A name that the program computes is looked up among the executable's own symbols.
            arguments.push("-Wl,--export-dynamic,--exclude-libs,runtime.a,--no-as-needed".into());
        }
        for folder in &self.flags.folders {
            let folder = path::absolute(folder).or_cannot_file("find", folder)?;
            arguments.extend(["-L".into(), folder.clone().into()]);
            if self.is_dynamic() {
                arguments.extend(["-Xlinker", "-rpath", "-Xlinker"].map(OsString::from));
                arguments.push(folder.into());
            }
        }
        // The order of libraries then does not matter.
        arguments.push("-Wl,--start-group".into());
        for file in self.files {
            // An absolute path cannot be taken for an option.
            arguments.push(path::absolute(file).or_cannot_file("find", file)?.into());
        }
        arguments.extend(self.flags.libraries.iter().map(|name| format!("-l{name}").into()));
        arguments.push("-Wl,--end-group,--as-needed".into());
        Ok(arguments)
    }

    /// The names go in `asm` labels, so that none can clash with what the C compiler knows.
    fn table(&self) -> String {
        let (mut declarations, mut rows) = (String::new(), String::new());
        for (number, name) in self.names.keys().enumerate() {
            _ = writeln!(declarations, "void function{number}(void) __asm__(\"{name}\");");
            _ = writeln!(rows, "  {{\"{name}\", function{number}}},");
        }
        let is_static = u8::from(!self.is_dynamic());
        format!(
            "{declarations}\
             static struct {{ const char *name; void (*address)(void); }} table[] = {{\n\
             {rows}  {{0, 0}}\n}};\n\
             void {LINK_FUNCTIONS}(void *, _Bool);\n\
             __attribute__((constructor)) static void announce(void) {{\n  \
             {LINK_FUNCTIONS}(table, {is_static});\n}}\n"
        )
    }
}

/// The C compiler would take anything that it does not know for a linker script.
fn check_input(file: &Path) -> Result<()> {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    if !([".o", ".a", ".so"].iter().any(|it| name.ends_with(it)) || name.contains(".so.")) {
        let message = format!("`{}` is not an object file or a C library", file.display());
        return Err(Failure::usage(message).hint(
            "one program comes first, and only files that end in .o, .a or .so may follow it",
        ));
    }
    fs::File::open(file).or_cannot_file("read", file).map(drop)
}

fn is_symbol(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it))
}

/// Knows the wording of GNU's linkers, and that of LLD and mold.
fn says_undefined(output: &str, name: &str) -> bool {
    let endings = [format!("`{name}'"), format!("'{name}'"), format!("symbol: {name}")];
    let mut complaints = output.lines().filter(|line| line.contains("undefined"));
    complaints.any(|line| endings.iter().any(|ending| line.ends_with(ending)))
}
