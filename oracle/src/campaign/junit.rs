//! JUnit XML, which CI systems show as test results.

use crate::Report;
use crate::campaign::verdict::Status;
use crate::message::escape;

pub(crate) struct TestCase {
    pub(crate) name: String,
    pub(crate) status: Status,
    pub(crate) message: String,
    pub(crate) text: String,
}

pub(crate) fn suite(name: &str, cases: Vec<TestCase>) -> String {
    let count = |status| cases.iter().filter(|case| case.status == status).count();
    let [failures, errors, skipped] =
        [Status::Disagreed, Status::Refused, Status::Inconclusive].map(count);
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"{name}\" tests=\"{}\" \
         failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\">\n",
        cases.len()
    );
    for case in &cases {
        let [title, message, text] =
            [&case.name, &case.message, &case.text].map(|text| escape::markup(text));
        let element = |tag| format!("<{tag} message=\"{message}\">{text}</{tag}>");
        let body = match case.status {
            Status::Success => String::new(),
            Status::Inconclusive => element("skipped"),
            Status::Refused => element("error"),
            Status::Disagreed => element("failure"),
        };
        xml += &format!("    <testcase classname=\"{name}\" name=\"{title}\">{body}</testcase>\n");
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

impl TestCase {
    /// A case for a run as a whole.
    pub(crate) fn whole(name: &str, status: Status, message: &str) -> Self {
        // CI shows a skipped test as a pass, and a run that is inconclusive is not one.
        let status = if status == Status::Inconclusive { Status::Refused } else { status };
        Self { name: name.into(), status, message: message.into(), text: String::new() }
    }
}

/// Whether `text` is a report that educt wrote.
pub(crate) fn is_ours(text: &str) -> bool {
    text.starts_with("<?xml") && text.contains("<testsuite name=\"educt ")
}

impl Report {
    /// The report as JUnit XML, with a case for the campaign as a whole and one for each finding.
    pub fn junit(&self) -> String {
        campaign(self, self.status(), &self.verdict())
    }
}

/// The same, with a verdict of the caller's.
pub(crate) fn campaign(report: &Report, status: Status, verdict: &str) -> String {
    let text = report.trouble.clone().unwrap_or_default();
    let whole = TestCase { text, ..TestCase::whole("campaign", status, verdict) };
    let findings = report.findings.iter().map(|finding| TestCase {
        name: format!("{}.{}", finding.stem(), finding.language),
        status: if finding.known { Status::Inconclusive } else { Status::Disagreed },
        message: format!("{} {}", finding.evaluator, finding.detail),
        text: finding.to_string(),
    });
    let avoided = report.avoided.iter().map(|(cause, programs)| TestCase {
        name: format!("programs with {cause}"),
        status: Status::Inconclusive,
        message: format!("{programs} programs were steered round this cause of a finding"),
        text: String::new(),
    });
    suite("educt fuzz", [whole].into_iter().chain(findings).chain(avoided).collect())
}
