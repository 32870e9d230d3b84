//! Random roles, profiles, defaults, deputies and access profiles, against a small model: single checks,
//! batches, both lookups and AuthZEN must all agree with it.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::*;

const ROLES: [&str; 3] = [PARTICIPANT, COORDINATOR, ADMIN];
const KEYS: [&str; 4] = ["a", "a_b", "a-b", "c"];
const OWN: [&str; 3] = ["doc:read", "doc:write", "doc:sign"];
/// With the lowest of [`ROLES`] that has each. No project has registration.
const MATRIX: [(&str, usize); 3] =
    [("tenure:alert:read", 0), ("tenure:group:create", 1), ("tenure:registration:read", 3)];

type Keys = BTreeSet<&'static str>;

#[derive(Clone)]
struct Held {
    id: String,
    user: usize,
    project: usize,
    role: usize,
    keys: Keys,
    original: Option<usize>,
    /// Accepted, not blocked itself, and in its window.
    is_running: bool,
    is_default: bool,
}

#[derive(Default)]
struct Model {
    /// Each role's key, permissions and implying project roles.
    roles: Vec<(&'static str, Keys, Keys)>,
    profiles: Vec<Held>,
    blocked_user: Option<usize>,
}

impl Model {
    fn is_active(&self, held: &Held) -> bool {
        held.is_running
            && self.blocked_user != Some(held.user)
            && held.original.is_none_or(|at| self.is_active(&self.profiles[at]))
    }

    fn holds(&self, held: &Held, permission: &str) -> bool {
        let given = held.original.map_or(&held.keys, |at| &self.profiles[at].keys);
        MATRIX.iter().any(|(name, lowest)| *name == permission && held.role >= *lowest)
            || self.roles.iter().any(|(key, has, implied)| {
                has.contains(permission) && (given.contains(key) || implied.contains(ROLES[held.role]))
            })
    }

    /// The profiles that may be named as the reason for a yes.
    fn granting(&self, user: usize, project: usize, permission: &str, chosen: Option<&Held>) -> Vec<&str> {
        let active = || {
            self.profiles
                .iter()
                .filter(|held| (held.user, held.project) == (user, project) && self.is_active(held))
        };
        let only = chosen.filter(|held| held.project == project).or(active().find(|held| held.is_default));
        active()
            .filter(|held| only.is_none_or(|only| only.id == held.id) && self.holds(held, permission))
            .map(|held| held.id.as_str())
            .collect()
    }
}

fn some(rng: &mut Rng, all: &[&'static str]) -> Keys {
    all.iter().copied().filter(|_| rng.u8(..3) == 0).collect()
}

fn arrange(app: &TestApp, rng: &mut Rng, users: &[Person], projects: &[String]) -> Model {
    let mut model = Model::default();
    for key in KEYS {
        let (permissions, implied) =
            (some(rng, &OWN), if rng.bool() { some(rng, &ROLES) } else { Keys::new() });
        let more = json!({"impliedBy": implied, "forAllOrganizations": rng.bool()});
        app.root.defines(key, &Vec::from_iter(permissions.iter().copied()), more);
        model.roles.push((key, permissions, implied));
    }
    for name in ["One", "Two", "Three"] {
        let (role, keys, project, pair) = (
            rng.usize(..3),
            some(rng, &KEYS),
            rng.usize(..projects.len()),
            rng.choose_multiple(0..users.len(), 2),
        );
        let ids = Vec::from_iter(pair.iter().map(|user| &users[*user].id));
        app.root.does("createAccessProfile", json!({"name": name, "role": ROLES[role], "applicationRoles": keys, "projectIds": [projects[project]], "userIds": ids}));
        for user in pair {
            match model.profiles.iter_mut().find(|held| (held.user, held.project) == (user, project)) {
                Some(held) => (held.role, held.keys) = (held.role.max(role), &held.keys | &keys),
                None => {
                    let id = users[user].profile_in(&projects[project]);
                    model.profiles.push(Held {
                        id,
                        user,
                        project,
                        role,
                        keys: keys.clone(),
                        original: None,
                        is_running: true,
                        is_default: false,
                    });
                }
            }
        }
    }
    for _ in 0..24 {
        let (user, fate) = (rng.usize(..users.len()), rng.u8(..10));
        let window = [app.window(0, 1), app.window(5, 6)].into_iter().nth(fate.into()).unwrap_or(json!({}));
        let terms = window.with(json!({"userId": users[user].id}));
        let mut held = Held {
            id: String::new(),
            user,
            project: rng.usize(..projects.len()),
            role: rng.usize(..3),
            keys: some(rng, &KEYS),
            original: None,
            is_running: fate > 3,
            is_default: false,
        };
        let reply = if rng.u8(..3) == 0 {
            let at = rng.usize(..model.profiles.len());
            let original = &model.profiles[at];
            held = Held {
                project: original.project,
                role: original.role.min(1),
                keys: Keys::new(),
                original: Some(at),
                ..held
            };
            app.root.tries("inviteDeputy", terms.with(json!({"profileId": original.id})))
        } else {
            app.root.tries("inviteUser", terms.with(json!({"projectId": projects[held.project], "role": ROLES[held.role], "applicationRoles": held.keys})))
        };
        // Such as an overlap, or a deputy's deputy.
        if matches!(reply.code().as_str(), "CONFLICT" | "BAD_USER_INPUT") {
            continue;
        }
        held.id = reply.payload().id();
        if fate != 2 {
            users[user].does_to("acceptInvitation", &held.id);
        }
        if fate != 2 && rng.u8(..4) == 0 {
            users[user].does("setDefaultProfile", json!({"id": held.id, "isDefault": true}));
            model
                .profiles
                .iter_mut()
                .filter(|other| (other.user, other.project) == (user, held.project))
                .for_each(|other| other.is_default = false);
            held.is_default = true;
        }
        if fate == 3 {
            app.root.does_to("blockProfile", &held.id);
        }
        model.profiles.push(held);
    }
    model.blocked_user = Some(rng.usize(..users.len())).filter(|_| rng.bool());
    model.blocked_user.inspect(|user| drop(app.root.does_to("blockUser", &users[*user].id)));
    app.advance(days(2));
    model
}

fn compare(seed: u64) -> usize {
    let (app, mut rng, mut granted) = (TestApp::new(), Rng::with_seed(seed), 0);
    let (users, projects) =
        (app.users(["A", "B", "C", "D"]), ["P", "Q"].map(|name| app.root.creates_project(name)));
    let (model, (_, service)) =
        (arrange(&app, &mut rng, &users, &projects), app.root.sets_up(&["CHECK"], json!({})));
    let seats = Vec::from_iter(
        (0..users.len()).flat_map(|user| (0..projects.len()).map(move |project| (user, project))),
    );
    for permission in OWN.into_iter().chain(MATRIX.map(|(name, _)| name)) {
        let allows = |user, project, chosen| !model.granting(user, project, permission, chosen).is_empty();
        let checks = Vec::from_iter(seats.iter().map(|&(user, project)| json!({"permission": permission, "project": projects[project], "user": users[user].email})));
        let query = "query($checks: [PermissionCheck!]!) { checkPermissions(checks: $checks) { reason profile { id } } }";
        let batch = service.post(json!({"query": query, "variables": {"checks": checks}})).value();
        for (&(user, project), decision) in seats.iter().zip(batch.items()) {
            let (granting, reason, story) = (
                model.granting(user, project, permission, None),
                decision["reason"].text(),
                format!("seed {seed}: {permission} {user} {project}"),
            );
            assert_eq!(reason == "GRANTED", !granting.is_empty(), "{story}");
            assert!(granting.is_empty() || granting.contains(&&*decision["profile"].id()), "{story}");
            assert_eq!(
                service.checks(permission, &projects[project], Some(&users[user].id)),
                reason,
                "{story}"
            );
            let asked = json!({"subject": {"type": "user", "id": users[user].id}, "resource": {"type": "project", "id": projects[project]}, "action": {"name": permission}});
            assert_eq!(
                service.authzen("evaluation", asked.clone()).body["context"]["reason"],
                reason,
                "{story}"
            );
            let actions = service.authzen("search/action", asked).body["results"].each("name");
            assert_eq!(actions.iter().any(|name| name == permission), reason == "GRANTED", "{story}");
            if let Some(right) =
                permission.strip_prefix("tenure:").filter(|_| model.blocked_user != Some(user))
            {
                assert_eq!(
                    users[user].reason(&projects[project], &right.to_uppercase().replace(':', " ")),
                    reason,
                    "{story}"
                );
            }
            granted += granting.len().min(1);
        }
        let permitted = |user, chosen| {
            sorted(
                (0..projects.len())
                    .filter(|project| allows(user, *project, chosen))
                    .map(|project| projects[project].clone()),
            )
        };
        let looks_up = |who: &Client, user: usize| {
            sorted(
                who.get(
                    "permittedProjects(permission: $, user: $) { nodes { id } }",
                    &[permission, &users[user].id],
                )
                .each("id"),
            )
        };
        for user in 0..users.len() {
            assert_eq!(looks_up(&service, user), permitted(user, None), "seed {seed}: {permission} {user}");
        }
        for (project, id) in projects.iter().enumerate() {
            let found = service
                .get("permittedUsers(permission: $, project: $) { nodes { id } }", &[permission, id])
                .each("id");
            let expected = (0..users.len())
                .filter(|user| allows(*user, project, None))
                .map(|user| users[user].id.clone());
            assert_eq!(
                sorted(found.into_iter().filter(|id| *id != app.root.id)),
                sorted(expected),
                "seed {seed}: {permission} {project}"
            );
        }
        for held in rng.choose_multiple(model.profiles.iter().filter(|held| model.is_active(held)), 2) {
            let (user, expected) = (&users[held.user], permitted(held.user, Some(held)));
            let named = user.with_header("tenure-profile", &held.id);
            let pinned = user.with_secret(
                &user.does("createToken", json!({"name": "Pinned", "profileId": held.id}))["secret"].text(),
            );
            let within_pin =
                Vec::from_iter(expected.iter().filter(|id| **id == projects[held.project]).cloned());
            for (who, expected) in [(named, expected), (pinned, within_pin)] {
                let checked =
                    projects.iter().filter(|id| who.checks(permission, id, None) == "GRANTED").cloned();
                assert_eq!(
                    [looks_up(&who, held.user), sorted(checked)],
                    [expected.clone(), expected],
                    "seed {seed}: {permission}"
                );
            }
        }
    }
    granted
}

#[test]
fn every_way_of_asking_agrees_with_the_model() {
    let seeds = if is_thorough() { 60 } else { 6 };
    let granted: usize = (0..seeds).map(compare).sum();
    assert!(
        (6 * seeds as usize..40 * seeds as usize).contains(&granted),
        "of 48 questions a seed, {granted} were granted"
    );
}
