//! Stands in for stages that are not written yet. Delete each module, and its `use`, as it arrives.
#![allow(dead_code)]

pub mod brolga_interp {
    pub fn run(_: brolga_front::Session, _: brolga_tree::Program, _: Vec<String>) -> u8 {
        todo!()
    }
    pub fn link_evaluator(_: &brolga_front::Session, _: &mut brolga_tree::Program) {}
}
