//! From what access profiles grant to the managed profiles that must begin, end or change role.

use std::collections::BTreeMap;

use uuid::Uuid;

use super::enums::ProjectRole;

/// A user and a project.
pub type Seat = (Uuid, Uuid);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    pub user_id: Uuid,
    pub project_id: Uuid,
    pub before: Option<ProjectRole>,
    pub after: Option<ProjectRole>,
}

/// Each seat should hold the highest role that any of its grants gives.
pub fn differences(
    held: impl IntoIterator<Item = (Seat, ProjectRole)>,
    granted: impl IntoIterator<Item = (Seat, ProjectRole)>,
) -> Vec<Difference> {
    let mut seats: BTreeMap<_, _> = held.into_iter().map(|(seat, role)| (seat, (Some(role), None))).collect();
    for (seat, role) in granted {
        let (_, after) = seats.entry(seat).or_default();
        *after = Some(role).max(*after);
    }
    (seats.into_iter())
        .filter(|(_, (before, after))| before != after)
        .map(|((user_id, project_id), (before, after))| Difference { user_id, project_id, before, after })
        .collect()
}
