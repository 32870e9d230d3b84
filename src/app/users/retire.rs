//! Blocking, unblocking, archiving and deleting users.
//!
//! An active SUPER_ADMIN always remains: only another one may retire or demote one, and they are
//! authenticated again under a lock that covers both.

use async_graphql::{ID, InputObject};
use uuid::Uuid;

use super::follow::{self, Wishes};
use crate::{
    app::{Seen, View, input::IdInput, write::Write},
    domain::{Error, Kind, Result, enums::LifecycleState, text},
    store::{self, entities::User},
};

/// A user to block, archive or delete.
#[derive(InputObject)]
pub struct RetireUserInput {
    /// The user.
    id: ID,
    /// Becomes the permanent admin of each project that would be left without one.
    successor_id: Option<ID>,
    /// Why, in up to 1,000 characters.
    comment: Option<String>,
    /// Also archive the unanswered invitations that this user sent.
    withdraw_invitations: Option<bool>,
}

async fn begin(
    view: &View,
    action: &'static str,
    input: RetireUserInput,
) -> Result<(Write, Seen<User>, Wishes)> {
    let (mut write, user) = super::begin_managing(view, action, &input.id).await?;
    if user.id == write.caller()?.user_id {
        return Err(Error::forbidden("Nobody blocks, archives or deletes themself. Ask another admin."));
    }
    let successor_id = match &input.successor_id {
        Some(id) => Some(successor(&write, &user, id).await?.id),
        None => None,
    };
    write.comment = text::REMARK.optional(input.comment, "comment")?;
    Ok((
        write,
        user,
        Wishes { successor_id, withdraws_invitations: input.withdraw_invitations == Some(true) },
    ))
}

/// A user of the organization who could be a project's permanent admin.
pub(in crate::app) async fn fit_to_administer(
    write: &Write,
    organization_id: Uuid,
    id: &str,
    field: &'static str,
) -> Result<Seen<User>> {
    let user = write.view.require::<User>(id, field).await?;
    if user.organization_id != organization_id {
        Err(Error::not_found(Kind::User, field))
    } else if user.is_placeholder {
        Err(Error::bad_input(field, "names someone who was invited but has no account yet"))
    } else if !user.is_active() {
        Err(Error::invalid_state(format!(
            "The user in `{field}` is blocked or archived. Name an active one."
        ))
        .on(field))
    } else {
        Ok(user)
    }
}

async fn successor(write: &Write, retired: &User, id: &str) -> Result<Seen<User>> {
    const FIELD: &str = "successorId";
    match Kind::User.parse(id, FIELD)? {
        id if id == write.caller()?.user_id => {
            Err(Error::forbidden("Nobody names themself as the successor. Name someone else.").on(FIELD))
        }
        id if id == retired.id => Err(Error::bad_input(FIELD, "must not be the user who is being retired")),
        _ => fit_to_administer(write, retired.organization_id, id, FIELD).await,
    }
}

pub(in crate::app) async fn set_state(write: &mut Write, user: &User, state: LifecycleState) -> Result<User> {
    super::require_unarchived(user)?;
    if user.state == state {
        let already =
            if user.is_active() { "This user is not blocked." } else { "This user is blocked already." };
        return Err(Error::invalid_state(format!("{already} Nothing needs doing.")));
    }
    let after = User { state, ..user.clone() };
    super::edit::save(write, user, &after).await?;
    Ok(after)
}

pub async fn block(view: &View, input: RetireUserInput) -> Result<Seen<User>> {
    let (mut write, user, wishes) = begin(view, "blockUser", input).await?;
    // An admin's block takes the place of a directory's, which the directory could lift.
    let is_blocked = user.state == LifecycleState::Disabled;
    let user = if is_blocked
        && (store::directory::disown_block(write.tx(), user.id).await? || wishes.withdraws_invitations)
    {
        write.note(&*user);
        User::clone(&user)
    } else {
        set_state(&mut write, &user, LifecycleState::Disabled).await?
    };
    Ok(follow::commit(write, &user, wishes, false).await?.show(user))
}

pub async fn unblock(view: &View, input: IdInput) -> Result<Seen<User>> {
    let (mut write, user) = super::begin_managing(view, "unblockUser", &input.id).await?;
    let user = set_state(&mut write, &user, LifecycleState::Active).await?;
    store::directory::disown_block(write.tx(), user.id).await?;
    Ok(follow::commit(write, &user, Wishes::default(), false).await?.show(user))
}

pub async fn archive(view: &View, input: RetireUserInput) -> Result<Seen<User>> {
    let (mut write, user, wishes) = begin(view, "archiveUser", input).await?;
    let user = set_state(&mut write, &user, LifecycleState::Archived).await?;
    store::access_profiles::unlink_everywhere(write.tx(), user.id).await?;
    store::authentication::revoke_tokens(write.tx(), user.id, None).await?;
    Ok(follow::commit(write, &user, wishes, false).await?.show(user))
}

pub async fn delete(view: &View, input: RetireUserInput) -> Result<String> {
    let (write, user, wishes) = begin(view, "deleteUser", input).await?;
    erase(write, &user, wishes).await?;
    Ok(Kind::User.format(user.id))
}

pub(in crate::app) async fn erase(write: Write, user: &User, wishes: Wishes) -> Result<()> {
    store::access_profiles::unlink_everywhere(write.tx(), user.id).await?;
    super::edit::void_codes(&write, &User { state: LifecycleState::Archived, ..user.clone() }).await?;
    store::authentication::revoke_tokens(write.tx(), user.id, None).await?;
    follow::commit(write, user, wishes, true).await.map(drop)
}
