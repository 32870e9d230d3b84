//! Participants.

use async_graphql::{Context, ID, InputObject, MaybeUndefined, Object, SimpleObject};

use super::CommonFields;
use crate::{
    app::{
        Seen, View,
        input::Unchecked,
        records::{Draft, movements},
    },
    domain::{Result, enums::Direction, text::NAME, time::Day},
    graphql::{answer::Answer, view},
    store::entities::Participant,
};

/// Someone whom a project looks after. They need not be a user.
#[Object(name = "Participant")]
impl Seen<Participant> {
    #[graphql(flatten)]
    async fn common(&self) -> CommonFields {
        self.into()
    }

    /// Their first name.
    fn first_name(&self) -> &str {
        &self.first_name
    }

    /// Their last name.
    fn last_name(&self) -> &str {
        &self.last_name
    }

    /// Their birthday.
    fn birthday(&self) -> Option<Day> {
        self.birthday
    }

    /// The direction of their latest movement that is not disabled. Null before the first.
    async fn presence(&self) -> Answer<Direction> {
        movements::presence(self).await.into()
    }
}

/// A new participant.
#[derive(InputObject)]
pub struct CreateParticipantInput {
    /// The project.
    project_id: ID,
    /// Their first name.
    first_name: String,
    /// Their last name.
    last_name: String,
    /// Not in the future.
    birthday: Option<Unchecked<Day>>,
}

async fn create(view: &View, input: CreateParticipantInput) -> Result<Seen<Participant>> {
    let mut participant = Draft::<Participant>::create(view, "createParticipant", &input.project_id).await?;
    participant.first_name = NAME.check(&input.first_name, "firstName")?;
    participant.last_name = NAME.check(&input.last_name, "lastName")?;
    participant.birthday = participant.check_birthday(input.birthday).await?;
    participant.save().await
}

/// A change to the participant. A field left out stays as it is.
#[derive(InputObject)]
pub struct UpdateParticipantInput {
    /// The participant.
    id: ID,
    /// Their first name.
    first_name: MaybeUndefined<String>,
    /// Their last name.
    last_name: MaybeUndefined<String>,
    /// Not in the future. Null clears it.
    birthday: MaybeUndefined<Unchecked<Day>>,
}

async fn update(view: &View, input: UpdateParticipantInput) -> Result<Seen<Participant>> {
    let mut participant = Draft::<Participant>::edit(view, "updateParticipant", &input.id).await?;
    NAME.replace(&mut participant.first_name, input.first_name, "firstName")?;
    NAME.replace(&mut participant.last_name, input.last_name, "lastName")?;
    if !input.birthday.is_undefined() {
        participant.birthday = participant.check_birthday(input.birthday.take()).await?;
    }
    participant.save().await
}

/// The participant that was created or changed.
#[derive(SimpleObject)]
pub struct ParticipantPayload {
    /// As it is after the change.
    participant: Seen<Participant>,
}

fn payload(participant: Result<Seen<Participant>>) -> Answer<ParticipantPayload> {
    participant.map(|participant| ParticipantPayload { participant }).into()
}

#[derive(Default)]
pub struct ParticipantMutation;

#[Object]
impl ParticipantMutation {
    /// Takes PARTICIPANT CREATE.
    async fn create_participant(
        &self,
        context: &Context<'_>,
        input: CreateParticipantInput,
    ) -> Answer<ParticipantPayload> {
        payload(create(view(context), input).await)
    }

    /// Takes PARTICIPANT UPDATE.
    async fn update_participant(
        &self,
        context: &Context<'_>,
        input: UpdateParticipantInput,
    ) -> Answer<ParticipantPayload> {
        payload(update(view(context), input).await)
    }
}
