//! End-to-end tests, in one binary so that they link once.

mod cid;
mod claims;
mod corpus;
mod endings;
mod errors;
mod exhaustive;
mod explain;
mod external;
mod faults;
mod files;
mod fl;
mod front_ends;
mod growth;
mod haskell;
mod iswum;
mod layout;
mod library;
mod limits;
mod machine;
mod manual;
mod optimiser;
mod sandbox;
mod shards;
mod triage;
mod verdicts;
mod warnings;
