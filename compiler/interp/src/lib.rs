//! Internal to Brolga: the reference interpreter
