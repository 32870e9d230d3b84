//! The ways out, and all in which they differ.

use std::sync::Arc;

use chrono::TimeDelta;
use uuid::Uuid;

use crate::{
    app::{App, View, webhooks::message},
    domain::Result,
    outbound::Outcome,
    store::{
        entities::{Delivery, Webhook},
        webhooks,
    },
};

pub const NAMES: [&str; 1] = ["webhook"];
const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;

pub enum Channel {
    Webhook(Arc<Webhook>),
}

impl Channel {
    pub async fn with_due(app: &App) -> Result<Vec<Uuid>> {
        webhooks::with_due(&app.db, app.clock.now()).await
    }

    pub async fn pending(app: &App) -> Result<Vec<(&'static str, i64)>> {
        Ok(NAMES.into_iter().zip([webhooks::pending_deliveries(&app.db).await?]).collect())
    }

    /// As it is now, if it still sends.
    pub async fn open(view: &View, id: Uuid) -> Result<Option<Self>> {
        Ok(view.load::<Webhook>(id).await?.filter(|webhook| webhook.is_enabled).map(Self::Webhook))
    }

    pub fn name(&self) -> &'static str {
        NAMES[0]
    }

    /// None when that attempt was the last.
    pub fn pause_after(&self, attempts: i32) -> Option<TimeDelta> {
        let seconds =
            [5, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];
        seconds.get(attempts as usize - 1).copied().map(TimeDelta::seconds)
    }

    pub async fn send(&self, view: &View, delivery: &Delivery) -> Result<Outcome> {
        let Self::Webhook(webhook) = self;
        message::send(view, webhook, delivery).await
    }

    pub async fn after_refusal(&self, app: &App) -> Result<()> {
        let Self::Webhook(webhook) = self;
        message::disable(app, webhook).await
    }
}
