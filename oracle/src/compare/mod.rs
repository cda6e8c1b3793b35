//! Whether two given programs mean the same.

pub(crate) mod equivalence;
pub(crate) mod prove;
pub(crate) mod validate;
