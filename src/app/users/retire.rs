//! Blocking, unblocking, archiving and deleting users.
//!
//! An active SUPER_ADMIN always remains: only another one may retire or demote one, and they are
//! authenticated again under a lock that covers both.

use async_graphql::{ID, InputObject};

use crate::{
    app::{
        Seen, View,
        input::IdInput,
        write::{Cause, ProfileEdit, Write},
    },
    domain::{
        Error, Kind, Result,
        enums::{LifecycleState, ProjectRole},
    },
    store::{
        self,
        entities::{Profile, User},
    },
};

/// A user to block, archive or delete.
#[derive(InputObject)]
pub struct RetireUserInput {
    /// The user.
    id: ID,
    /// Becomes the permanent admin of each project that would be left without one.
    successor_id: Option<ID>,
}

struct Retirement {
    write: Write,
    user: Seen<User>,
    successor: Option<Seen<User>>,
}

impl Retirement {
    async fn begin(view: &View, action: &'static str, input: RetireUserInput) -> Result<Self> {
        let (write, user) = super::begin_managing(view, action, &input.id).await?;
        if user.id == write.caller()?.user_id {
            return Err(Error::forbidden("Nobody blocks, archives or deletes themself. Ask another admin."));
        }
        let successor = match &input.successor_id {
            Some(id) => Some(successor(&write, &user, id).await?),
            None => None,
        };
        Ok(Self { write, user, successor })
    }

    async fn commit(mut self) -> Result<View> {
        if let Some(heir) = &self.successor {
            let inherit = |project_id| {
                let seat = (heir.id, project_id);
                ProfileEdit::create(Profile::new(
                    heir.organization_id,
                    seat,
                    ProjectRole::ProjectAdmin,
                    self.write.now,
                ))
            };
            let profiles = self.write.orphaned_projects().await?.into_iter().map(inherit).collect();
            self.write.save_profiles(profiles, Cause::Consequence).await?;
        }
        self.write.commit().await
    }
}

async fn successor(write: &Write, retired: &User, id: &str) -> Result<Seen<User>> {
    const FIELD: &str = "successorId";
    let user = write.view.require::<User>(id, FIELD).await?;
    if user.id == write.caller()?.user_id {
        Err(Error::forbidden("Nobody names themself as the successor. Name someone else.").on(FIELD))
    } else if user.organization_id != retired.organization_id {
        Err(Error::not_found(Kind::User, FIELD))
    } else if user.id == retired.id {
        Err(Error::bad_input(FIELD, "must not be the user who is being retired"))
    } else if user.is_placeholder {
        Err(Error::bad_input(FIELD, "names someone who was invited but has no account yet"))
    } else if !user.is_active() {
        Err(Error::invalid_state("The successor is blocked or archived. Name an active user.").on(FIELD))
    } else {
        Ok(user)
    }
}

/// Moves a user to a state, and their profiles with them.
async fn set_state(write: &mut Write, user: &User, state: LifecycleState) -> Result<User> {
    super::require_unarchived(user)?;
    if user.state == state {
        let already =
            if user.is_active() { "This user is not blocked." } else { "This user is blocked already." };
        return Err(Error::invalid_state(format!("{already} Nothing needs doing.")));
    }
    let after = User { state, ..user.clone() };
    super::edit::save(write, user, &after).await?;
    let follow = |profile: &Profile| {
        let mut after = Profile { is_user_blocked: state == LifecycleState::Disabled, ..profile.clone() };
        if state == LifecycleState::Archived && profile.own_state != state {
            after = Profile { own_state: state, ..after.revised(write.now, None) };
        }
        ProfileEdit::update(profile, after)
    };
    let edits = write.profiles_of(user).await?.iter().map(follow).collect();
    write.save_profiles(edits, Cause::Consequence).await?;
    Ok(after)
}

pub async fn block(view: &View, input: RetireUserInput) -> Result<Seen<User>> {
    let mut retirement = Retirement::begin(view, "blockUser", input).await?;
    let user = set_state(&mut retirement.write, &retirement.user, LifecycleState::Disabled).await?;
    Ok(retirement.commit().await?.show(user))
}

pub async fn unblock(view: &View, input: IdInput) -> Result<Seen<User>> {
    let (mut write, user) = super::begin_managing(view, "unblockUser", &input.id).await?;
    let user = set_state(&mut write, &user, LifecycleState::Active).await?;
    write.commit_and_show(user).await
}

pub async fn archive(view: &View, input: RetireUserInput) -> Result<Seen<User>> {
    let mut retirement = Retirement::begin(view, "archiveUser", input).await?;
    let user = set_state(&mut retirement.write, &retirement.user, LifecycleState::Archived).await?;
    store::access_profiles::unlink_everywhere(retirement.write.tx(), user.id).await?;
    store::authentication::revoke_tokens(retirement.write.tx(), user.id, None).await?;
    Ok(retirement.commit().await?.show(user))
}

pub async fn delete(view: &View, input: RetireUserInput) -> Result<String> {
    let mut retirement = Retirement::begin(view, "deleteUser", input).await?;
    let Retirement { write, user, .. } = &mut retirement;
    let profiles = write.profiles_of(user).await?;
    write.save_profiles(profiles.iter().map(ProfileEdit::delete).collect(), Cause::Consequence).await?;
    write.delete(&**user).await?;
    let id = Kind::User.format(user.id);
    retirement.commit().await?;
    Ok(id)
}
