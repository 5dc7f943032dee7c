//! Puts expanded forms together: into a whole program, or into the items that the host is to run
//! next. Either way, the standard definitions that they reach come first.

mod assemble;
mod early;
mod embedded;
mod imports;
mod lint;
mod needs;
mod order;
mod record_types;
mod release;
