//! Shrinking by a test of the user's own, as C-Reduce does.

use super::Shrinking;
use crate::{Command, Error, Failure, Profile, Program};
use std::sync::OnceLock;

impl Command {
    /// The smallest program found, within `profile`, on which this command still exits with 0.
    pub fn reduce(&self, program: &Program, profile: &Profile) -> Result<Program, Error> {
        self.reduce_with(program, Shrinking::new(profile, &|| false)).map(|(small, _)| small)
    }

    /// The same, and whether the search came to its end.
    pub(crate) fn reduce_with(
        &self,
        program: &Program,
        shrinking: Shrinking<'_>,
    ) -> Result<(Program, bool), Error> {
        let refusal = |failure: &Failure| Error::plain(format!("the test {failure}"));
        if !self.accepts(program).map_err(|failure| refusal(&failure))? {
            return Err(Error::plain("the test does not exit with 0 on the program as it is").with_hint(
                "it must exit with 0 on each program that still shows the fault, within `--timeout`",
            ));
        }
        let trouble = OnceLock::new();
        let accepts = |candidate: &Program| match self.accepts(candidate) {
            Err(failure @ Failure::Trouble(_)) if !(shrinking.stop)() => {
                _ = trouble.set(failure);
                false
            }
            accepted => accepted.unwrap_or(false),
        };
        let stop = &|| (shrinking.stop)() || trouble.get().is_some();
        let reduced = Shrinking { stop, ..shrinking }.run(program, accepts);
        trouble.get().map_or(Ok(reduced), |failure| Err(refusal(failure)))
    }
}
