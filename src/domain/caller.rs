//! Who is asking, and what their global role allows.

use uuid::Uuid;

use super::{
    Error, Result, Timestamp,
    enums::{GlobalRole, TokenPurpose},
};

/// What a request proves its user with. It is checked again for every write and delivery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    SecretHash([u8; 32]),
    /// The identity provider vouches for this user until then.
    Vouched {
        user_id: Uuid,
        until: Timestamp,
    },
}

#[derive(Clone, Debug)]
pub struct Caller {
    pub user_id: Uuid,
    pub organization_id: Uuid,
    pub role: GlobalRole,
    pub proof: Proof,
    pub token: Option<(Uuid, TokenPurpose)>,
    pub expires_at: Option<Timestamp>,
    /// The profile that the token is pinned to.
    pub pinned: Option<Uuid>,
    /// The profile that the `Tenure-Profile` header names.
    pub named: Option<Uuid>,
}

/// Proof that an admin may manage one organization or, without an id, all of them.
#[derive(Clone, Copy, Debug)]
pub struct AdminPermit(Option<Uuid>);

impl AdminPermit {
    /// Whoever runs the command line holds the database itself.
    pub fn for_operator(organization_id: Uuid) -> Self {
        Self(Some(organization_id))
    }

    pub fn organization_id(self) -> Option<Uuid> {
        self.0
    }
}

impl Caller {
    /// A pinned token leaves its user's global role behind.
    pub fn is_admin_of(&self, organization_id: Uuid) -> bool {
        self.pinned.is_none() && administers(self.role, self.organization_id, organization_id)
    }

    pub fn is_super_admin(&self) -> bool {
        self.pinned.is_none() && self.role == GlobalRole::SuperAdmin
    }

    pub fn sees_organization(&self, organization_id: Uuid) -> bool {
        self.organization_id == organization_id || self.is_super_admin()
    }

    /// Support profiles from a time as SUPER_ADMIN lie beyond this.
    pub fn reaches(&self, organization_id: Uuid) -> bool {
        self.confined_to().is_none_or(|own| own == organization_id)
    }

    pub fn confined_to(&self) -> Option<Uuid> {
        (self.role != GlobalRole::SuperAdmin).then_some(self.organization_id)
    }

    /// What a program's token makes ends no later than the token. A person who has signed in is not so bound.
    pub fn bounded(&self, end: Option<Timestamp>) -> Option<Timestamp> {
        let is_program = self.token.is_some_and(|(_, purpose)| purpose != TokenPurpose::SignIn);
        end.into_iter().chain(self.expires_at.filter(|_| is_program)).min()
    }

    /// Whether the profile is theirs, as far as this token is concerned.
    pub fn holds(&self, user_id: Uuid, profile_id: Uuid) -> bool {
        self.user_id == user_id && self.pinned.is_none_or(|pinned| pinned == profile_id)
    }

    pub fn unpinned(&self) -> Result<&Self> {
        match self.pinned {
            None => Ok(self),
            Some(_) => {
                Err(Error::forbidden("This secret is pinned to one profile. Sign in again to do this."))
            }
        }
    }

    /// Everything that the caller administers.
    pub fn admin(&self) -> Result<AdminPermit> {
        let own = self.admin_of(self.organization_id)?;
        Ok(if self.is_super_admin() { AdminPermit(None) } else { own })
    }

    pub fn admin_of(&self, organization_id: Uuid) -> Result<AdminPermit> {
        if self.unpinned()?.is_admin_of(organization_id) {
            Ok(AdminPermit(Some(organization_id)))
        } else {
            Err(Error::forbidden("Only an admin of the organization may do this. Ask one."))
        }
    }

    /// Passes if the caller may manage, or appoint, a user with this role.
    pub fn outranks(&self, role: GlobalRole) -> Result<()> {
        if role == GlobalRole::SuperAdmin && !self.is_super_admin() {
            return Err(Error::forbidden("Only a SUPER_ADMIN may do this. Ask one."));
        }
        Ok(())
    }
}

pub fn administers(role: GlobalRole, home: Uuid, organization_id: Uuid) -> bool {
    match role {
        GlobalRole::User => false,
        GlobalRole::OrganizationAdmin => home == organization_id,
        GlobalRole::SuperAdmin => true,
    }
}

/// Each is a role and an organization.
pub fn manages((role, home): (GlobalRole, Uuid), (other_role, other_home): (GlobalRole, Uuid)) -> bool {
    administers(role, home, other_home)
        && (role == GlobalRole::SuperAdmin || other_role != GlobalRole::SuperAdmin)
}
