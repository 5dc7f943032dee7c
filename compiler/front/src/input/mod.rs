//! Where source text comes from: the user's files, the built-in libraries, and the features that
//! choose among them.

pub mod features;
pub mod files;
pub mod library_name;
pub mod options;
pub mod search;
pub mod witness;
