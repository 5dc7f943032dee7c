//! Internal to Brolga: CPS and its optimiser
