//! The tree as JSON.

use super::fl;
use educt::{Language, Profile, Program, Target};
use serde_json::{Value, json};

fn tree(program: &Program) -> Value {
    serde_json::from_str(&program.translate(Target::Json).unwrap()).unwrap()
}

#[test]
fn every_node_of_every_language_is_there_in_a_documented_form() {
    let page = std::fs::read_to_string(crate::sandbox::root().join("docs/json.md")).unwrap();
    for &language in Language::ALL {
        let programs = (0..30).map(|i| Program::generate(language, &Profile::default(), 1, i));
        for program in programs.filter(|program| program.size() < 200) {
            let (saved, tree) =
                (Program::parse(&program.to_string(), language).unwrap(), tree(&program));
            assert_eq!(
                (&tree["version"], &tree["language"]),
                (&json!(1), &json!(language.extension()))
            );
            let (mut pending, mut nodes) = (Vec::from_iter(tree["program"].as_array().unwrap()), 0);
            while let Some(node) = pending.pop() {
                let words = [&node["form"], &node["op"]].into_iter().filter_map(Value::as_str);
                for word in words.chain(node.as_object().unwrap().keys().map(String::as_str)) {
                    assert!(page.contains(&format!("`{word}`")), "`{word}` is not documented");
                }
                pending.extend(node["operands"].as_array().unwrap());
                nodes += 1;
            }
            assert_eq!(nodes, saved.size(), "{program}");
        }
    }
}

#[test]
fn a_definition_has_its_type_and_its_sort() {
    let typed = tree(&fl("result = at(empty)\nat(h) = h('\"')\nempty(s) = s == ''"));
    let arrow = |parameter, result| json!({ "parameters": [parameter], "result": result });
    assert_eq!(typed["program"][1]["type"], arrow(arrow(json!("ground"), "ground"), "ground"));
    assert_eq!(typed["program"][1]["sort"], arrow(arrow(json!("string"), "truth"), "truth"));
    assert_eq!(tree(&fl("result = 1 + true"))["program"][0]["sort"], Value::Null);
    let nested = Program::parse("f(true) where f(p) = q where q = not p end end", Language::Iswum);
    let f = &tree(&nested.unwrap())["program"][0]["operands"][1];
    assert_eq!(f["sort"], arrow(json!("truth"), "truth"));
    assert_eq!(f["operands"][0]["operands"][1]["sort"], "truth");
}

#[test]
fn depth_does_not_overflow_the_stack() {
    let deep = fl(&format!("result = {}1{}", "[".repeat(20_000), "]".repeat(20_000)));
    assert_eq!(deep.translate(Target::Json).unwrap().matches("\"list\"").count(), 20_000);
}
