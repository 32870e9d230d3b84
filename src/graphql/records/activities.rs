//! Activities.

use async_graphql::{Context, ID, InputObject, MaybeUndefined, Object, SimpleObject};

use super::CommonFields;
use crate::{
    app::{Seen, View, records::Draft},
    domain::{
        Result,
        text::{FREE_TEXT, NAME},
    },
    graphql::{answer::Answer, view},
    store::entities::Activity,
};

/// Something that participants go to.
#[Object(name = "Activity")]
impl Seen<Activity> {
    #[graphql(flatten)]
    async fn common(&self) -> CommonFields {
        self.into()
    }

    /// What it is called.
    fn name(&self) -> &str {
        &self.name
    }

    /// More about it.
    fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }
}

/// A new activity.
#[derive(InputObject)]
pub struct CreateActivityInput {
    /// The project.
    project_id: ID,
    /// What it is called.
    name: String,
    /// More about it.
    description: Option<String>,
}

async fn create(view: &View, input: CreateActivityInput) -> Result<Seen<Activity>> {
    let mut activity = Draft::<Activity>::create(view, "createActivity", &input.project_id).await?;
    activity.name = NAME.check(&input.name, "name")?;
    activity.description = FREE_TEXT.optional(input.description, "description")?;
    activity.save().await
}

/// A change to the activity. A field left out stays as it is.
#[derive(InputObject)]
pub struct UpdateActivityInput {
    /// The activity.
    id: ID,
    /// What it is called.
    name: MaybeUndefined<String>,
    /// Null clears it.
    description: MaybeUndefined<String>,
}

async fn update(view: &View, input: UpdateActivityInput) -> Result<Seen<Activity>> {
    let mut activity = Draft::<Activity>::edit(view, "updateActivity", &input.id).await?;
    NAME.replace(&mut activity.name, input.name, "name")?;
    FREE_TEXT.patch(&mut activity.description, input.description, "description")?;
    activity.save().await
}

/// The activity that was created or changed.
#[derive(SimpleObject)]
pub struct ActivityPayload {
    /// As it is after the change.
    activity: Seen<Activity>,
}

fn payload(activity: Result<Seen<Activity>>) -> Answer<ActivityPayload> {
    activity.map(|activity| ActivityPayload { activity }).into()
}

#[derive(Default)]
pub struct ActivityMutation;

#[Object]
impl ActivityMutation {
    /// Takes ACTIVITY CREATE.
    async fn create_activity(
        &self,
        context: &Context<'_>,
        input: CreateActivityInput,
    ) -> Answer<ActivityPayload> {
        payload(create(view(context), input).await)
    }

    /// Takes ACTIVITY UPDATE.
    async fn update_activity(
        &self,
        context: &Context<'_>,
        input: UpdateActivityInput,
    ) -> Answer<ActivityPayload> {
        payload(update(view(context), input).await)
    }
}
