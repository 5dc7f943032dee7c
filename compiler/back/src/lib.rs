//! Internal to Brolga: CPS to object files, through Cranelift
