//! Invitations from a spreadsheet.

use async_graphql::{Context, ID, InputObject, Object, SimpleObject};

use super::{answer::Answer, many::Many, scalars::Upload, view};
use crate::{
    app::roster::import,
    domain::{Error, Result, enums::DateOrder, roster::Problem},
};

/// A roster of people to invite.
#[derive(InputObject)]
pub struct ImportInvitationsInput {
    /// The project.
    project_id: ID,
    /// CSV with an `email` column, and optionally `first_name`, `last_name`, `role`, `access_start` and `access_end`.
    file: Upload,
    /// For dates such as 03/04/2027, where the file does not settle it.
    date_order: Option<DateOrder>,
    /// Reports the outcome and writes nothing.
    dry_run: Option<bool>,
}

/// With any problem, nothing was written and both counts are zero.
#[derive(SimpleObject)]
pub struct ImportPayload {
    /// Rows that became invitations.
    created: usize,
    /// Rows that were there already.
    unchanged: usize,
    /// What to mend, in the file's order.
    problems: Many<ImportProblem>,
}

/// Something wrong in a file.
#[derive(SimpleObject)]
pub struct ImportProblem {
    /// Its line, counted from 1.
    line: u32,
    /// Its column, by the standard name. Null when it is about a whole line or the file.
    column: Option<&'static str>,
    /// The cause and the remedy.
    message: String,
}

async fn import_invitations(context: &Context<'_>, input: ImportInvitationsInput) -> Result<ImportPayload> {
    view(context).caller()?;
    let file = input.file.0.and_then(|number| context.query_env.uploads.get(number));
    let file =
        file.ok_or_else(|| Error::bad_input("file", "must be sent as a file, in a multipart request"))?;
    let upload = import::Upload {
        bytes: file.content.to_vec(),
        date_order: input.date_order,
        dry_run: input.dry_run.unwrap_or(false),
    };
    let report = import::invitations(view(context), &input.project_id, upload).await?;
    let problems = report.problems.into_iter().map(|Problem { line, column, message }| ImportProblem {
        line,
        column,
        message,
    });
    Ok(ImportPayload {
        created: report.created,
        unchanged: report.unchanged,
        problems: Many(problems.collect()),
    })
}

#[derive(Default)]
pub struct RosterMutation;

#[Object]
impl RosterMutation {
    /// Invites each row by the rules of `inviteUser`: all of them or none. Takes PROFILE CREATE.
    async fn import_invitations(
        &self,
        context: &Context<'_>,
        input: ImportInvitationsInput,
    ) -> Answer<ImportPayload> {
        import_invitations(context, input).await.into()
    }
}
