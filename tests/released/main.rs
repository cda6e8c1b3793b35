//! What each release offered still works: the library's API, and the command's flags, exit statuses
//! and JSON fields. `docs/architecture.md` says how a release is recorded.

// Compiling is the test, so nothing in it is called.
#[allow(dead_code, unused_imports, opaque_hidden_inferred_bound, clippy::all)]
mod api_0_1;
mod command;
#[allow(dead_code)]
#[path = "../suite/sandbox.rs"]
mod sandbox;

/// Compiles only if a place has the type `T`. A reference would let `Deref` hide a change.
fn exactly<T>(_: *const T) {}
