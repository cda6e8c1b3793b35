//! End-to-end tests, in one binary so that they link once.

mod cid;
mod corpus;
mod errors;
mod explain;
mod external;
mod files;
mod fl;
mod library;
mod limits;
mod machine;
mod manual;
mod sandbox;
mod shards;
