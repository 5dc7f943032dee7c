//! Stands in for stages that are not written yet. Delete each module, and its `use`, as it arrives.
#![allow(dead_code)]

pub mod brolga_interp {
    pub fn run(_: brolga_front::Session, _: brolga_tree::Program, _: Vec<String>) -> u8 {
        todo!()
    }
    pub fn link_evaluator(_: &brolga_front::Session, _: &mut brolga_tree::Program) {}
}

pub mod brolga_middle {
    pub enum OptLevel {
        O0,
        O2,
    }
    pub struct Options {
        pub level: OptLevel,
        pub skipped: Vec<&'static str>,
        pub verify: bool,
    }
    pub struct Pass {
        pub name: &'static str,
        pub optional: bool,
    }
    pub struct Program;
    pub fn passes() -> &'static [Pass] {
        &[]
    }
    pub fn compile(
        _: &brolga_tree::Program,
        _: &brolga_source::SourceMap,
        _: &Options,
        _: &mut dyn FnMut(&Pass, &Program, std::time::Duration),
    ) -> Program {
        todo!()
    }
}

pub mod brolga_back {
    pub struct Options {
        pub native_cpu: bool,
        pub debug_info: bool,
        pub verify: bool,
    }
    pub fn emit_object(
        _: &super::brolga_middle::Program,
        _: &brolga_source::SourceMap,
        _: &Options,
    ) -> Result<Vec<u8>, String> {
        todo!()
    }
}
