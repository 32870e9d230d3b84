//! What a server does unasked. Access never waits for any of it.

use std::time::Duration;

use futures_util::{StreamExt, stream};
use uuid::Uuid;

use super::{
    App,
    auth::attempts,
    feed,
    loaders::grouped,
    write::{Cause, ProfileEdit, Write},
};
use crate::{
    domain::Result,
    store::{self, Scope},
};

/// Never returns. Failures are logged where they happen, and each job tries again.
pub async fn run(app: App) {
    let clock_events = async {
        loop {
            if !matches!(write_clock_events(&app).await, Ok(true)) {
                tokio::time::sleep(Duration::from_millis(500)).await;
            }
        }
    };
    let pruning = async {
        loop {
            tokio::time::sleep(Duration::from_secs(60)).await;
            let _ = prune(&app).await;
        }
    };
    tokio::join!(clock_events, pruning, feed::relay(&app), app.db.listen());
}

/// Returns whether there were any to write.
async fn write_clock_events(app: &App) -> Result<bool> {
    let places =
        grouped(store::profiles::places_with_due(&app.db, app.clock.now()).await?, |projects| projects);
    let writes = stream::iter(places)
        .map(|(organization_id, project_ids)| write_due(app, organization_id, project_ids));
    let outcomes: Vec<_> = writes.buffer_unordered(4).collect().await;
    outcomes.into_iter().try_fold(false, |any, wrote| Ok(wrote? || any))
}

/// Due profiles are read under the lock and advanced with their events, so each is written once.
async fn write_due(app: &App, organization_id: Uuid, project_ids: Vec<Uuid>) -> Result<bool> {
    let mut write = Write::unattended(app, "clock", Scope::Organization(organization_id)).await?;
    let due = store::profiles::some_due(write.tx(), &project_ids, write.now).await?;
    let edits = due.iter().map(|profile| ProfileEdit::update(profile, profile.clone())).collect();
    write.save_profiles(edits, Cause::Clock).await?;
    write.commit().await?;
    Ok(!due.is_empty())
}

async fn prune(app: &App) -> Result<()> {
    let tx = app.db.begin(Scope::Nothing).await?;
    store::feed::prune(&tx).await?;
    store::authentication::forget_attempts(&tx, app.clock.now().plus(-attempts::REMEMBERED)).await?;
    tx.commit().await
}
