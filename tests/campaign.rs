//! The ordinary campaign in each language. It is a small target of its own, which `.ci/faults` builds
//! to get the command with the features of `cargo test`.

use educt::{Campaign, Language};
use std::collections::BTreeMap;

#[test]
fn no_evaluator_disagrees_and_every_rule_fires() {
    let mut fired: BTreeMap<String, u64> = BTreeMap::new();
    // FL has the most evaluators, and some of them take only a share of its programs.
    for &language in Language::ALL {
        let count = if language == Language::Fl { 2500 } else { 500 };
        let report = Campaign::new(language).count(count).max_findings(1).run();
        assert!(report.passed(), "{report}");
        assert!(report.counts.agreed >= count * 9 / 10, "{report}");
        let json = serde_json::to_value(&report).unwrap();
        for (family, rules) in json["rules"].as_object().unwrap() {
            for (rule, count) in rules.as_object().unwrap() {
                *fired.entry(format!("{family}: {rule}")).or_default() += count.as_u64().unwrap();
            }
        }
    }
    assert!(fired.len() > 100, "{fired:#?}");
    fired.retain(|_, count| *count == 0);
    assert!(fired.is_empty(), "these never fired: {fired:#?}");
}
