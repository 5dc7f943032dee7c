//! The expander as bytes, for a program that needs one when it runs.
//!
//! Such a program carries its top levels, macros and libraries as the build left them, so nothing
//! is expanded twice and every variable keeps its number. Only transformers are made again, when
//! they are first used, since they were objects of the build's own interpreter.

mod bytes;
mod syntax;

use std::borrow::Cow;
use std::rc::Rc;

use brolga_source::{Origin, SourceMap};
use brolga_tree::Global;
use slotmap::SlotMap;

use crate::agenda::{LibraryBody, Progress, TopLevelForm};
use crate::expander::{Expander, ExpansionPlace, Host};
use crate::input::files::UserFile;
use crate::input::library_name::LibraryName;
use crate::input::options::Options;
use crate::libraries::{DefinedLibrary, Export, Standard};
use crate::macros::{Macro, Transformer};
use crate::names::environment::{
    History, Meaning, Moment, Source, TopLevel, TopLevelPolicy, Unbound,
};
use crate::names::globals::{GlobalState, Integration};
use crate::syntax::Syntax;
use crate::syntax::scope::Scope;
use bytes::{Portable, Reader, SnapshotWriter, portable, portable_enum, portable_struct};

/// Lists the parts of the expander that a snapshot holds, once for writing and reading alike.
macro_rules! each_part {
    ($expander:ident, $visit:ident) => {
        $visit!($expander.search.folders, $expander.files.sources, $expander.files.read);
        $visit!($expander.files.labelled, $expander.names.serials, $expander.names.built_in);
        $visit!(
            $expander.output.tables.globals,
            $expander.globals.states,
            $expander.globals.wrappers
        );
        $visit!($expander.macros.properties, $expander.libraries.defined);
        $visit!($expander.libraries.standard, $expander.libraries.exports);
        $visit!($expander.agenda.definitions, $expander.agenda.libraries);
        $visit!($expander.agenda.dependents, $expander.agenda.retained);
        $visit!($expander.program.top, $expander.program.is_r6rs, $expander.program.literals);
    };
}

impl Expander {
    pub(crate) fn snapshot(&self) -> Vec<u8> {
        let mut writer = SnapshotWriter::default();
        self.options.write(&mut writer);
        write_keys(&self.names.environments, &mut writer);
        write_keys(&self.macros.table, &mut writer);
        write_keys(&self.agenda.forms, &mut writer);
        write_values(&self.names.environments, &mut writer);
        write_values(&self.macros.table, &mut writer);
        write_values(&self.agenda.forms, &mut writer);
        macro_rules! write_parts {
            ($($part:expr),+) => { $($part.write(&mut writer);)+ };
        }
        each_part!(self, write_parts);
        writer.bytes
    }

    /// The expander of a program that has just started.
    pub fn restore(snapshot: &[u8], host: Rc<dyn Host>) -> Expander {
        let mut reader = Reader::new(snapshot);
        let mut this = Expander::new(reader.get(), Some(host));
        let environments = read_keys(&mut reader);
        let macros = read_keys(&mut reader);
        let forms = read_keys(&mut reader);
        this.names.environments = read_values(environments, &mut reader);
        this.macros.table = read_values(macros, &mut reader);
        this.agenda.forms = read_values(forms, &mut reader);
        macro_rules! read_parts {
            ($($part:expr),+) => { $($part = reader.get();)+ };
        }
        each_part!(this, read_parts);
        this.place = ExpansionPlace::new(Scope::top(this.names.built_in_top()));
        this.program.is_running = true;
        this
    }
}

fn write_keys<K: slotmap::Key + Portable, V>(table: &SlotMap<K, V>, writer: &mut SnapshotWriter) {
    writer.number(table.len() as u64);
    for key in table.keys() {
        key.write(writer);
    }
}

fn write_values<K: slotmap::Key, V: Portable>(table: &SlotMap<K, V>, writer: &mut SnapshotWriter) {
    for value in table.values() {
        value.write(writer);
    }
}

/// The keys that a new table will give out, in order.
fn read_keys<K: slotmap::Key + 'static>(reader: &mut Reader) -> Vec<K> {
    let mut table = SlotMap::with_key();
    (0..reader.number()).map(|_| reader.shared(|_| table.insert(()))).collect()
}

fn read_values<K: slotmap::Key, V: Portable>(keys: Vec<K>, reader: &mut Reader) -> SlotMap<K, V> {
    let mut table = SlotMap::with_key();
    for key in keys {
        assert!(table.insert(reader.get()) == key, "new tables give out the same keys");
    }
    table
}

// The text of a built-in library is in the executable anyway.
portable!(
    SourceMap,
    |it, writer| {
        writer.number(it.files().len() as u64);
        for file in it.files() {
            file.name.write(writer);
            (file.origin == Origin::User).then(|| file.text.to_string()).write(writer);
        }
    },
    |reader| {
        let mut sources = SourceMap::default();
        for (name, text) in reader.get::<Vec<(String, Option<String>)>>() {
            let standard =
                || (brolga_library::source(&name).unwrap_or_default().into(), Origin::Standard);
            let (text, origin) =
                text.map_or_else(standard, |text| (Cow::Owned(text), Origin::User));
            sources.add(name, text, origin);
        }
        sources
    }
);

portable_struct!(Options {
    search_first, search_last, features;
    target: brolga_abi::Target::HOST,
    loads_at_run_time: true, records_uses: false, keeps_going: false
});
portable_struct!(UserFile { path, start, named_at });
portable_struct!(LibraryName { 0 });
portable_struct!(DefinedLibrary { version, exports });
portable_struct!(Standard { name, start, exports, top });
portable_struct!(Export { library, name, binding });
portable_struct!(LibraryBody { rank, forms, has_run });
portable_struct!(TopLevelForm {
    defines, syntax, scope, moment, order, is_meta, has_run;
    progress: Progress::Waiting
});
portable_struct!(Global { name, span, assigned, maybe_early });
portable_enum!(Integration { 0 => Direct(it), 1 => Fold(it) });
portable_struct!(GlobalState {
    home,
    is_standard,
    is_meta,
    integration,
    shadows,
    has_inherited,
    definitions,
    is_set,
    is_wanted
});
portable_enum!(Unbound { 0 => Error, 1 => Warning, 2 => Nothing });
portable_struct!(TopLevelPolicy {
    is_standard,
    sees_internal_libraries,
    unbound,
    adopts_imports,
    binds_late,
    is_form_by_form,
    is_interactive
});
portable_struct!(Moment { written, evaluated });
portable_enum!(Source { 0 => Own, 1 => Imported, 2 => Borrowed });
portable_struct!(Meaning { binding, source, since });
portable_struct!(History { first, later });
portable_struct!(Macro { specification, scope, moment, transformer, is_shared });

impl Portable for TopLevel {
    fn write(&self, writer: &mut SnapshotWriter) {
        (self.policy, (self.now, self.sees_ahead)).write(writer);
        self.table.write(writer);
        self.variables.write(writer);
    }

    fn read(reader: &mut Reader) -> TopLevel {
        let mut environment = TopLevel::new(reader.get());
        (environment.now, environment.sees_ahead) = reader.get();
        (environment.table, environment.variables) = reader.get();
        environment
    }
}

portable!(
    Transformer,
    |it, writer| match it {
        Transformer::Module(exports) => Some(exports.clone()).write(writer),
        _ => None::<Syntax>.write(writer),
    },
    |reader| reader.get::<Option<_>>().map_or(Transformer::Unexamined, Transformer::Module)
);
