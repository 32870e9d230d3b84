//! Access profiles as a directory's groups. It keeps their names and members, and admins the rest.

use async_graphql::{ID, MaybeUndefined};
use uuid::Uuid;

use super::{Directory, Found, Resource, Sieve, Span};
use crate::{
    app::{
        access_profiles::{
            Outcome,
            change::{self, CreateAccessProfileInput, UpdateAccessProfileInput},
        },
        input::{Ids, listed},
    },
    domain::{Error, Kind, Result, enums::LifecycleState, id, text},
    store::{
        Db,
        access_profiles::USERS,
        directory::{self as store, Stretch},
        entities::{AccessProfile, User},
    },
};

impl Resource for AccessProfile {
    type Row = Self;

    async fn of_rows(_: &Db, rows: Vec<Self>) -> Result<Vec<Self>> {
        Ok(rows)
    }
}

/// What a request does to a group, all told.
#[derive(Default)]
pub struct GroupChange {
    pub name: Option<String>,
    pub external_id: Option<Option<String>>,
    /// All members go who are not among the joiners.
    pub is_replacement: bool,
    pub joiners: Ids,
    pub leavers: Ids,
}

fn ids(ids: &Ids) -> Option<Vec<ID>> {
    Some(ids.iter().map(|id| ID(Kind::User.format(*id))).collect())
}

fn external_id(text: Option<String>) -> Result<Option<String>> {
    text::filled(text).map(|text| id::external(text, "externalId")).transpose()
}

fn result(outcome: Outcome) -> Result<AccessProfile> {
    outcome.access_profile.as_deref().cloned().ok_or_else(|| Error::internal("a group has vanished"))
}

impl Directory {
    pub async fn group(&self, id: &str) -> Result<AccessProfile> {
        self.one(id).await
    }

    pub async fn groups(
        &self,
        sieve: Option<Sieve<'_, AccessProfile>>,
        span: Span,
    ) -> Result<Found<AccessProfile>> {
        self.list(sieve, span).await
    }

    pub async fn members(&self, group: &AccessProfile, most: usize) -> Result<Vec<Uuid>> {
        store::members(self.view.db(), group.id, most).await
    }

    /// Pairs of a group and one of these users, for a filter.
    pub async fn memberships_of(&self, user_ids: &[Uuid]) -> Result<Vec<(Uuid, Uuid)>> {
        if user_ids.is_empty() {
            Ok(Vec::new())
        } else {
            store::memberships_of(self.view.db(), user_ids).await
        }
    }

    /// Those of the users who can be members.
    async fn eligible(&self, wanted: &Ids) -> Result<Ids> {
        let users =
            store::rows::<User>(self.view.db(), self.organization_id, Stretch::Among(&listed(wanted)))
                .await?;
        Ok(users.iter().filter(|user| user.state != LifecycleState::Archived).map(|user| user.id).collect())
    }

    async fn require_eligible(&self, wanted: &Ids) -> Result<()> {
        match wanted.difference(&self.eligible(wanted).await?).next() {
            None => Ok(()),
            Some(id) => Err(Error::bad_input(
                "members",
                format!("has {}, who is no user or is archived", Kind::User.format(*id)),
            )),
        }
    }

    pub async fn create_group(&self, change: GroupChange) -> Result<AccessProfile> {
        let input = CreateAccessProfileInput {
            name: text::NAME.check(&change.name.unwrap_or_default(), "displayName")?,
            external_id: external_id(change.external_id.flatten())?,
            user_ids: ids(&change.joiners),
            ..Default::default()
        };
        let (write, inside) = self.begin("createAccessProfile").await?;
        inside.require_eligible(&change.joiners).await?;
        drop(inside);
        result(change::create_in(write, self.organization_id, input).await?)
    }

    pub async fn change_group(&self, id: &str, change: GroupChange) -> Result<AccessProfile> {
        let GroupChange { name, external_id: key, is_replacement, mut joiners, mut leavers } = change;
        let name = name.map(|name| text::NAME.check(&name, "displayName")).transpose()?;
        let (write, inside) = self.begin("updateAccessProfile").await?;
        let group = inside.group(id).await?;
        if is_replacement {
            // To refuse a list for someone who is gone would keep in those whom it leaves out.
            joiners = inside.eligible(&joiners).await?;
            leavers = &Ids::from_iter(USERS.members(write.tx(), group.id).await?) - &joiners;
        } else {
            inside.require_eligible(&joiners).await?;
            leavers = Ids::from_iter(USERS.members_among(write.tx(), group.id, &listed(&leavers)).await?);
        }
        drop(inside);
        let input = UpdateAccessProfileInput {
            name: name.map_or(MaybeUndefined::Undefined, MaybeUndefined::Value),
            external_id: key.map(external_id).transpose()?,
            add_user_ids: ids(&joiners),
            remove_user_ids: ids(&leavers),
            ..Default::default()
        };
        result(change::revise(write, &group, input).await?)
    }

    pub async fn delete_group(&self, id: &str) -> Result<()> {
        let (write, inside) = self.begin("deleteAccessProfile").await?;
        let group = inside.group(id).await?;
        drop(inside);
        change::remove(write, &group, None).await.map(drop)
    }
}
