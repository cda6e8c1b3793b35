//! The example programs of the three papers that [educt](https://docs.rs/educt) implements, with
//! the translations and traces that the papers print. They are embedded so that `educt paper`
//! works from any folder.

use include_dir::{Dir, include_dir};

static PAPERS: [(&str, Dir<'_>); 3] = [
    ("rondogiannis-wadge-1999", include_dir!("$CARGO_MANIFEST_DIR/rondogiannis-wadge-1999")),
    ("yaghi-1983", include_dir!("$CARGO_MANIFEST_DIR/yaghi-1983")),
    (
        "jagadeesan-pingali-panangaden-1991",
        include_dir!("$CARGO_MANIFEST_DIR/jagadeesan-pingali-panangaden-1991"),
    ),
];

/// The text of the file `name` in the folder of `paper`.
pub fn file(paper: &str, name: &str) -> Option<&'static str> {
    let (_, folder) = PAPERS.iter().find(|(known, _)| *known == paper)?;
    folder.get_file(name)?.contents_utf8()
}
