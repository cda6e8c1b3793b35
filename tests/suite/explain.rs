//! `educt explain`, as text. `.ci/page` drives the page in a browser.

use crate::sandbox::Sandbox;

const HOSTILE: &str = r#"result = f("</pre><script>alert(1)</script>\"]; x -> y [label=\"\\N&amp;")
f(x) = x"#;

#[test]
fn program_text_stays_text() {
    let sandbox = Sandbox::with("p.fl", HOSTILE);
    let page = sandbox.educt("explain p.fl").exits(0).stdout;
    assert_eq!(page.matches("<script>").count(), 1);
    assert!(
        page.contains("&#60;script&#62;alert") && !page.contains("src=") && !page.contains("http")
    );
    insta::assert_snapshot!(sandbox.educt("explain p.fl --dot").exits(0).stdout);
}

#[test]
fn every_language_has_a_page_and_a_graph() {
    let sandbox = Sandbox::default();
    for language in ["fl", "il", "nvil", "iswum", "de", "cid"] {
        sandbox.write(
            &format!("p.{language}"),
            sandbox.educt(&format!("generate --lang {language}")).stdout,
        );
        sandbox
            .educt(&format!("explain p.{language}"))
            .exits(0)
            .mentions("The evaluators agree")
            .mentions("data-depth");
        sandbox.educt(&format!("explain p.{language} --dot")).exits(0).mentions(" -> ");
    }
}

#[test]
fn an_endless_computation_is_cut_with_a_notice() {
    for (name, text) in
        [("p.fl", "result = f(0)\nf(x) = f(x + 1)"), ("p.cid", "def f(x) = f(x + 1); f(0)")]
    {
        let page = Sandbox::with(name, text)
            .educt(&format!("explain {name} --fuel 50K"))
            .exits(0)
            .mentions("is cut after")
            .stdout;
        assert!(page.len() < 3 << 20);
    }
}
