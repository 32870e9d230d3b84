use super::{database, output::print};
use crate::domain::Result;

pub async fn run(database: database::Args) -> Result<()> {
    let db = database.open_or_create().await?;
    let applied = db.migrate().await;
    db.close().await;
    match applied? {
        0 => print("The database is up to date."),
        count => print(&format!("Migrations applied: {count}.")),
    }
}
