//! Alerts.

use async_graphql::{Context, ID, InputObject, MaybeUndefined, Object, SimpleObject};

use super::CommonFields;
use crate::{
    app::{
        Seen, View,
        input::given,
        records::{Draft, RecordFilter, communications},
    },
    domain::{
        Result,
        enums::AlertStatus,
        text::{FREE_TEXT, NAME},
    },
    graphql::{
        answer::Answer,
        connection::{Page, page},
        view,
    },
    store::entities::{Alert, Communication},
};

/// Something that needs attention.
#[Object(name = "Alert")]
impl Seen<Alert> {
    #[graphql(flatten)]
    async fn common(&self) -> CommonFields {
        self.into()
    }

    /// What is the matter.
    fn title(&self) -> &str {
        &self.title
    }

    /// More about it.
    fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// Where it stands.
    fn status(&self) -> AlertStatus {
        self.status
    }

    /// The messages about it.
    async fn communications(
        &self,
        filter: Option<RecordFilter>,
        first: Option<i32>,
        after: Option<String>,
        last: Option<i32>,
        before: Option<String>,
    ) -> Page<Communication> {
        page(communications::on(self, filter).await, (first, after, last, before))
    }
}

/// A new alert.
#[derive(InputObject)]
pub struct CreateAlertInput {
    /// The project.
    project_id: ID,
    /// What is the matter.
    title: String,
    /// More about it.
    description: Option<String>,
}

async fn create(view: &View, input: CreateAlertInput) -> Result<Seen<Alert>> {
    let mut alert = Draft::<Alert>::create(view, "createAlert", &input.project_id).await?;
    alert.title = NAME.check(&input.title, "title")?;
    alert.description = FREE_TEXT.optional(input.description, "description")?;
    alert.save().await
}

/// A change to the alert. A field left out stays as it is.
#[derive(InputObject)]
pub struct UpdateAlertInput {
    /// The alert.
    id: ID,
    /// What is the matter.
    title: MaybeUndefined<String>,
    /// Null clears it.
    description: MaybeUndefined<String>,
    /// Where it stands.
    status: MaybeUndefined<AlertStatus>,
}

async fn update(view: &View, input: UpdateAlertInput) -> Result<Seen<Alert>> {
    let mut alert = Draft::<Alert>::edit(view, "updateAlert", &input.id).await?;
    NAME.replace(&mut alert.title, input.title, "title")?;
    FREE_TEXT.patch(&mut alert.description, input.description, "description")?;
    alert.status = given(input.status, "status")?.unwrap_or(alert.status);
    alert.save().await
}

/// The alert that was created or changed.
#[derive(SimpleObject)]
pub struct AlertPayload {
    /// As it is after the change.
    alert: Seen<Alert>,
}

fn payload(alert: Result<Seen<Alert>>) -> Answer<AlertPayload> {
    alert.map(|alert| AlertPayload { alert }).into()
}

#[derive(Default)]
pub struct AlertMutation;

#[Object]
impl AlertMutation {
    /// Takes ALERT CREATE.
    async fn create_alert(&self, context: &Context<'_>, input: CreateAlertInput) -> Answer<AlertPayload> {
        payload(create(view(context), input).await)
    }

    /// Takes ALERT UPDATE.
    async fn update_alert(&self, context: &Context<'_>, input: UpdateAlertInput) -> Answer<AlertPayload> {
        payload(update(view(context), input).await)
    }
}
