use std::path::PathBuf;

use clap::builder::BoolishValueParser;

use super::{
    database::{self, with_app},
    output::{self, complain, print},
};
use crate::{
    app::{
        operator,
        roster::import::{self, Report, Upload},
    },
    domain::{Code, Error, Result, enums::DateOrder},
};

#[derive(clap::Args)]
pub struct Args {
    /// CSV with the columns email and project, and optionally first_name, last_name, role, access_start and access_end
    file: PathBuf,

    /// The slug of the organization to import into
    #[arg(long, env = "TENURE_ORGANIZATION", value_name = "SLUG")]
    organization: String,

    /// Report the outcome and write nothing
    #[arg(long, env = "TENURE_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,

    /// How to read a date such as 03/04/2027, where the file does not settle it
    #[arg(long, env = "TENURE_DATE_ORDER", value_name = "ORDER", ignore_case = true)]
    date_order: Option<DateOrder>,

    #[command(flatten)]
    database: database::Args,
}

pub async fn run(args: Args) -> Result<()> {
    let bytes = std::fs::read(&args.file).map_err(|error| {
        Error::new(Code::NotFound, format!("Cannot read {} ({error}). Check the path.", args.file.display()))
    })?;
    let upload = Upload { bytes, date_order: args.date_order, dry_run: args.dry_run };
    let report = with_app(args.database.open_current().await?, async |app| {
        let (organization, bar) =
            (operator::organization(app, &args.organization).await?, output::progress());
        let progress = |done, total| {
            bar.set_length(total);
            bar.set_position(done);
        };
        import::organization(app, &organization, upload, &progress).await
    });
    let Report { created, unchanged, new_users, new_projects, problems } = report.await?;
    for problem in &problems {
        let column = problem.column.map(|column| format!(", column {column}")).unwrap_or_default();
        complain(&format!("line {}{column}: {}", problem.line, problem.message));
    }
    if !problems.is_empty() {
        let message =
            format!("Nothing was imported. Mend the problems above ({}) and run it again.", problems.len());
        return Err(Error::new(Code::BadUserInput, message));
    }
    let outcome = if args.dry_run { "Dry run, nothing written" } else { "Imported" };
    print(&format!(
        "{outcome}: {created} created, {unchanged} unchanged. New users: {new_users}. New projects: {new_projects}."
    ))
}
