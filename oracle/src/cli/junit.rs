//! JUnit XML, which CI systems show as test results.

use super::Status;
use super::output::escape_markup;
use crate::Report;

pub(super) struct Case {
    pub(super) name: String,
    pub(super) status: Status,
    pub(super) message: String,
    pub(super) text: String,
}

pub(super) fn suite(name: &str, cases: Vec<Case>) -> String {
    let count = |status| cases.iter().filter(|case| case.status == status).count();
    let [failures, errors, skipped] =
        [Status::Disagreed, Status::BadInput, Status::Inconclusive].map(count);
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"{name}\" tests=\"{}\" \
         failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\">\n",
        cases.len()
    );
    for case in &cases {
        let [title, message, text] =
            [&case.name, &case.message, &case.text].map(|text| escape_markup(text));
        let element = |tag| format!("<{tag} message=\"{message}\">{text}</{tag}>");
        let body = match case.status {
            Status::Success => String::new(),
            Status::Inconclusive => element("skipped"),
            Status::BadInput => element("error"),
            Status::Disagreed => element("failure"),
        };
        xml += &format!("    <testcase classname=\"{name}\" name=\"{title}\">{body}</testcase>\n");
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// A case for the campaign as a whole, and one for each finding.
pub(super) fn campaign(report: &Report, status: Status, verdict: &str) -> String {
    // CI shows a skipped test as a pass, and a campaign that compared nothing is not one.
    let status = if status == Status::Inconclusive { Status::BadInput } else { status };
    let whole =
        Case { name: "campaign".into(), status, message: verdict.into(), text: String::new() };
    let findings = report.findings.iter().map(|finding| Case {
        name: format!("{}.{}", finding.stem(), finding.language),
        status: if finding.known { Status::Inconclusive } else { Status::Disagreed },
        message: format!("{} {}", finding.evaluator, finding.detail),
        text: finding.to_string(),
    });
    suite("educt fuzz", [whole].into_iter().chain(findings).collect())
}
