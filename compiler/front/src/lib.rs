//! Internal to Brolga: macro expansion and libraries
