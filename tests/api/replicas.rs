//! Three real servers on one database.

use fastrand::Rng;

use crate::support::*;

const FAIR_ANSWERS: [&str; 8] = [
    "OK",
    "UNAUTHENTICATED",
    "FORBIDDEN",
    "NOT_FOUND",
    "BAD_USER_INPUT",
    "CONFLICT",
    "INVALID_STATE",
    "LAST_ADMIN",
];

fn person(database: &Database, root: &Client, name: &str) -> Person {
    let email = format!("{name}@acme.test");
    root.does("createUser", json!({"email": email}));
    Person::behind(root.with_secret(&database.run(&["token", "acme", &email]).ok()))
}

struct Crowd {
    servers: Vec<Process>,
    root: Client,
    people: Vec<Person>,
    projects: Vec<String>,
    staff: String,
}

impl Crowd {
    /// Returns the mutation's code.
    fn act(&self, random: &mut Rng) -> String {
        let server = &random.choice(&self.servers).unwrap().client;
        let [me, other, heir] = [(); 3].map(|()| random.choice(&self.people).unwrap());
        let (project, role) =
            (random.choice(&self.projects).unwrap(), random.choice([ADMIN, ADMIN, PARTICIPANT]));
        let profiles = self.root.read("User", &other.id, "profiles { nodes { id } }")["profiles"].each("id");
        let profile = json!({"id": random.choice(profiles).unwrap_or_default()});
        let pick = |random: &mut Rng, names: &[&'static str]| *random.choice(names).unwrap();
        let (who, mutation, input): (&Client, _, _) = match random.u8(..20) {
            0..4 => (me, "inviteUser", json!({"projectId": project, "userId": other.id, "role": role})),
            4..8 => (other, "acceptInvitation", profile),
            8..12 => (
                me,
                pick(random, &["blockProfile", "unblockProfile", "archiveProfile", "deleteProfile"]),
                profile,
            ),
            12 => (me, "updateProfile", profile.with(json!({"role": role}))),
            13 => (me, "inviteDeputy", json!({"profileId": profile["id"], "userId": heir.id})),
            14 => (&self.root, "blockUser", json!({"id": other.id, "successorId": heir.id})),
            15..18 => (&self.root, "unblockUser", json!({"id": other.id})),
            _ => (
                &self.root,
                "updateAccessProfile",
                json!({"id": self.staff, "role": role, pick(random, &["addUserIds", "removeUserIds"]): [other.id]}),
            ),
        };
        who.at(server).tries(mutation, input).code()
    }
}

#[test]
fn they_migrate_once_and_a_random_workload_breaks_no_invariant_and_outlives_no_revocation() {
    let database = Database::new();
    let servers = at_once(0..3, |_| Process::serve(&database, &[]));
    let root = servers[0].client.with_secret(&database.init());
    let people = Vec::from(["ada", "bob", "carl", "dee"].map(|name| person(&database, &root, name)));
    let projects = Vec::from_iter(people[..2].iter().map(|owner| owner.creates_project("Camp")));
    let staff =
        root.does("createAccessProfile", json!({"name": "Staff", "projectIds": projects}))["accessProfile"]
            .id();
    let (watched, own) = (person(&database, &root, "watched"), root.creates_project("Own"));
    let profile = root.adds(&watched, &own, PARTICIPANT);
    let (crowd, steps) =
        (Crowd { servers, root, people, projects, staff }, if is_thorough() { 2000 } else { 100 });

    let revoke_and_look = || {
        for (mutation, reason) in
            [("blockProfile", "BLOCKED"), ("unblockProfile", "GRANTED")].repeat(steps / 10)
        {
            crowd.root.does_to(mutation, &profile);
            assert!(
                crowd
                    .servers
                    .iter()
                    .all(|server| watched.at(&server.client).reason(&own, "PROJECT READ") == reason)
            );
        }
        Vec::new()
    };
    let work = |mut random: Rng| Vec::from_iter((0..steps).map(|_| crowd.act(&mut random)));
    let codes =
        at_once(0..7, |seed| if seed == 0 { revoke_and_look() } else { work(Rng::with_seed(seed)) }).concat();

    assert_eq!(codes.iter().find(|code| !FAIR_ANSWERS.contains(&code.as_str())), None);
    assert!(codes.iter().filter(|code| *code == "OK").count() > steps / 2);
    database.run(&["doctor"]).ok();
}
