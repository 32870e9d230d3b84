//! The access decision as SQL, for the two reverse lookups. A property test keeps it in agreement with checks.

use sea_orm::{
    ColumnTrait, Condition, EntityTrait, Iterable, QueryFilter, QuerySelect, QueryTrait,
    sea_query::{Expr, ExprTrait, Query, SelectStatement},
};
use uuid::Uuid;

use super::status;
use crate::{
    domain::{
        Timestamp,
        caller::{Caller, EVERY_ORGANIZATION},
        enums::ProjectRole,
        matrix,
        permission::Permission,
    },
    store::{
        entities::{
            Project, User,
            profile::{Column, Entity},
            project, user,
        },
        page::List,
    },
};

/// Whether the profile holds one of the roles in `table`, which has their `key`, `implied_by` and
/// `organization_id`, that meet the condition.
pub(super) fn holds_any(table: &'static str, condition: Expr) -> Expr {
    let given = "coalesce((SELECT o.application_roles FROM profiles o WHERE o.id = profiles.deputy_for_id
        AND profiles.own_state <> 'ARCHIVED' AND profiles.invitation_status <> 'REJECTED'), profiles.application_roles)";
    let has = |set: &str, name: &str| format!("replace({set}, ',' || {name} || ',', '') <> {set}");
    let applies = Expr::col(("r", "organization_id"))
        .is_in([Column::OrganizationId.into_expr(), Expr::val(EVERY_ORGANIZATION)]);
    let is_held =
        Expr::cust(format!("({} OR {})", has("r.implied_by", "profiles.role"), has(given, "r.key")));
    Expr::exists(
        Query::select()
            .expr(Expr::cust("1"))
            .from_as(table, "r")
            .and_where(condition.and(applies).and(is_held))
            .take(),
    )
}

fn holds(permission: &Permission) -> Condition {
    let Permission::Matrix(resource, action) = permission else {
        let name = permission.of_application().unwrap_or_default();
        return Condition::all().add(holds_any("role_permissions", Expr::col(("r", "permission")).eq(name)));
    };
    let roles = ProjectRole::iter().filter(|role| matrix::actions(*role, *resource).contains(action));
    let is_on = "(SELECT j.has_registration FROM projects j WHERE j.id = profiles.project_id)";
    Condition::all()
        .add(Column::Role.is_in(roles))
        .add_option(matrix::needs_registration(*resource).then(|| Expr::cust(is_on)))
}

/// Another profile of the same user and project, as `rival`.
fn has_rival(condition: Expr) -> Expr {
    let beside = Expr::cust(
        "rival.user_id = profiles.user_id AND rival.project_id = profiles.project_id AND rival.id <> profiles.id",
    );
    Expr::exists(
        Query::select()
            .expr(Expr::cust("1"))
            .from_as(Entity, "rival")
            .and_where(beside.and(condition))
            .take(),
    )
}

/// A pin, the header or an active default leaves only one profile to go through.
fn is_eligible(caller: &Caller, now: Timestamp) -> Expr {
    let by_default = has_rival(Expr::cust("rival.is_default").and(status::is_usable("rival", now))).not();
    match (caller.pinned, caller.named) {
        (Some(pinned), _) => Column::Id.eq(pinned).or(Column::UserId.ne(caller.user_id).and(by_default)),
        (None, Some(named)) => {
            Column::Id.eq(named).or(has_rival(Expr::col(("rival", "id")).eq(named)).not().and(by_default))
        }
        (None, None) => by_default,
    }
}

pub struct Lookup<'a> {
    pub caller: &'a Caller,
    pub permission: &'a Permission,
    pub now: Timestamp,
}

impl Lookup<'_> {
    /// Without an id, it finds nothing.
    fn select(&self, wanted: Column, known: Column, id: Option<Uuid>) -> SelectStatement {
        let select = Entity::find().select_only().column(wanted).filter(known.eq(id.unwrap_or_default()));
        let select = select.filter(status::is_usable("profiles", self.now)).filter(holds(self.permission));
        select.filter(is_eligible(self.caller, self.now)).into_query()
    }

    pub fn projects(&self, organization_id: Uuid, user_id: Option<Uuid>) -> List<Project> {
        let ids = self
            .select(Column::ProjectId, Column::UserId, user_id)
            .and_where(Column::OrganizationId.eq(organization_id))
            .take();
        List::of(project::Entity::find().filter(project::Column::Id.in_subquery(ids)))
    }

    pub fn users(&self, project_id: Option<Uuid>) -> List<User> {
        let ids = self.select(Column::UserId, Column::ProjectId, project_id);
        List::of(user::Entity::find().filter(user::Column::Id.in_subquery(ids)))
    }
}
