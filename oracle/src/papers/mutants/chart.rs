//! The benchmark as an SVG chart: a row for each fault, a dot for each seed.

use super::{Catch, Mutant};
use std::fmt::Write;

const LABELS: f64 = 300.0;
const DECADE: f64 = 110.0;
const ROW: f64 = 14.0;
const TOP: f64 = 56.0;
const TICKS: [&str; 6] = ["1 ms", "10 ms", "0.1 s", "1 s", "10 s", "100 s"];

fn x(seconds: f64) -> f64 {
    LABELS + DECADE * (seconds * 1000.0).log10().clamp(0.0, (TICKS.len() - 1) as f64)
}

/// A missing catch is a seed on which the fault was not found.
pub(crate) fn svg(rows: &[(Mutant, Vec<Option<Catch>>)]) -> String {
    let (width, height) = (x(f64::MAX) + 40.0, TOP + ROW * rows.len() as f64 + 12.0);
    let mut svg = String::new();
    let mut line = |text: String| _ = writeln!(svg, "{text}");
    line(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="11">"#
    ));
    line(r#"<rect width="100%" height="100%" fill="white"/>"#.into());
    line(r#"<text x="8" y="20" font-size="14">Time to a shrunk counterexample on one core: a dot for each seed, a cross for a miss</text>"#.into());
    for (decade, tick) in TICKS.iter().enumerate() {
        let x = LABELS + DECADE * decade as f64;
        line(format!(
            r##"<path d="M{x} 46V{height}" stroke="#ccc"/><text x="{x}" y="42" text-anchor="middle">{tick}</text>"##
        ));
    }
    for (row, (mutant, catches)) in rows.iter().enumerate() {
        let y = TOP + ROW * row as f64;
        let name = crate::message::escape::markup(mutant.name);
        line(format!(
            r#"<text x="{}" y="{}" text-anchor="end">{name}</text>"#,
            LABELS - 10.0,
            y + 4.0
        ));
        for catch in catches {
            line(match catch {
                Some(catch) => format!(
                    r##"<circle cx="{:.0}" cy="{y}" r="3.5" fill="#1f66b3" opacity=".5"/>"##,
                    x(catch.seconds)
                ),
                None => format!(
                    r##"<text x="{}" y="{}" fill="#c00">×</text>"##,
                    x(f64::MAX) + 8.0,
                    y + 4.0
                ),
            });
        }
    }
    svg + "</svg>\n"
}
