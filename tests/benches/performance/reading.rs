//! How the time to parse, check and translate grows with the size of a program.

use crate::Targets;
use crate::limits::MOST_FOR_TEN_TIMES_THE_WORK;
use educt::{Language, Program, Target};
use std::time::Instant;

/// A chain of `n` definitions, each of which calls the next.
fn chain(language: Language, n: usize) -> String {
    let links =
        |link: fn(usize, usize) -> String| (0..n).map(|i| link(i, i + 1)).collect::<String>();
    match language {
        Language::Fl => {
            let links = links(|i, j| format!("f{i}(g, x) = f{j}(g, g(x))\n"));
            format!("result = f0(inc, 0)\ninc(y) = y + 1\n{links}f{n}(g, x) = x")
        }
        Language::Iswum => {
            let links = links(|i, j| format!("F{i}(X) = H(1) where H(C) = F{j}(X + C); end;\n"));
            format!("F0(0) where\n{links}F{n}(X) = X; end")
        }
        _ => {
            let links = links(|i, j| format!("def f{i}(x, y) = {{a = x + 1; in f{j}(a, y)}}\n"));
            format!("{links}def f{n}(x, y) = x;\nf0(0, 0)")
        }
    }
}

/// The best of five times, in milliseconds.
fn time(language: Language, n: usize) -> f64 {
    let text = chain(language, n);
    let once = |_| {
        let started = Instant::now();
        let program = Program::parse(&text, language).expect("it is a program");
        std::hint::black_box(
            program.translate(Target::default_for(language)).expect("it has a translation"),
        );
        1000.0 * started.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

pub fn growth(targets: &mut Targets) {
    println!("| Language | 1,000 definitions | 10,000 | Ratio |\n|---|--:|--:|--:|");
    for language in [Language::Fl, Language::Iswum, Language::Cid] {
        let [small, large] = [1000, 10_000].map(|n| time(language, n));
        println!("| {language} | {small:.1} ms | {large:.0} ms | {:.1} |", large / small);
        targets.check(
            large <= MOST_FOR_TEN_TIMES_THE_WORK * small,
            format!("linear time to read {language}"),
        );
    }
    println!();
}
