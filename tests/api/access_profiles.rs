//! Access profiles: what the model in `access_profile_model` does not cover.

use crate::support::*;

fn counts(payload: &Value) -> [i64; 3] {
    ["added", "removed", "roleChanged"].map(|count| payload["changes"][count].as_i64().unwrap())
}

fn create(admin: &Person, name: &str, projects: &[&String], users: &[&String]) -> String {
    admin.does("createAccessProfile", json!({"name": name, "projectIds": projects, "userIds": users}))["accessProfile"].id()
}

#[test]
fn a_membership_is_one_ordinary_profile_that_ends_with_its_last_grant() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let [first, second] = ["First", "Second"].map(|name| create(&app.root, name, &[&camp], &[&bob.id]));
    let managed = bob.profile_in(&camp);
    let seen = || bob.read("Profile", &managed, "type role invitationStatus status accessEnd");
    let permanent = json!({"type": "DEFAULT", "role": PARTICIPANT, "invitationStatus": "ACCEPTED", "status": "PERMANENT", "accessEnd": null});
    assert_eq!(seen(), permanent);
    let sources = app.root.read("Profile", &managed, "accessProfiles { name }");
    assert_eq!(sorted(sources["accessProfiles"].each("name")), ["First", "Second"]);

    assert_eq!(counts(&app.root.does_to("deleteAccessProfile", &first)), [0, 0, 0]);
    assert_eq!(seen(), permanent);
    assert_eq!(counts(&app.root.does_to("deleteAccessProfile", &second)), [0, 1, 0]);
    assert_eq!(seen(), permanent.with(json!({"status": "EXPIRED", "accessEnd": app.now()})));
    assert_eq!(
        [bob.reason(&camp, "PROJECT READ"), ada.reason(&camp, "PROJECT READ")],
        ["EXPIRED", "GRANTED"]
    );
    ada.does_to("deleteProfile", &managed);
}

#[test]
fn a_dry_run_shows_who_gains_what_and_writes_nothing() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let document = "mutation($input: CreateAccessProfileInput!) { createAccessProfile(input: $input) {
        accessProfile { id } changes { added sample { user { email } project { name } before after } } } }";
    let input = json!({"name": "Staff", "role": COORDINATOR, "projectIds": [camp], "userIds": [bob.id], "dryRun": true});

    let preview = app
        .database
        .unchanged_by(|| app.root.post(json!({"query": document, "variables": {"input": input}})));
    let change = json!({"user": {"email": bob.email}, "project": {"name": "Camp"}, "before": null, "after": COORDINATOR});
    assert_eq!(preview.value(), json!({"accessProfile": null, "changes": {"added": 1, "sample": [change]}}));
}

#[test]
fn bad_input_names_its_field() {
    let app = TestApp::new();
    let ([ada, bob], stranger) = (app.users(["Ada", "Bob"]), app.stranger());
    let (camp, theirs) = (ada.creates_project("Camp"), stranger.creates_project("Theirs"));
    let id = create(&app.root, "Staff", &[&camp], &[&ada.id]);
    create(&app.root, "Taken", &[], &[]);

    let cases = [
        (json!({"addProjectIds": [bob.id]}), "BAD_USER_INPUT addProjectIds"),
        (json!({"addProjectIds": [theirs]}), "NOT_FOUND addProjectIds"),
        (json!({"addUserIds": [bob.id, stranger.id]}), "NOT_FOUND addUserIds"),
        (json!({"addUserIds": [bob.id], "removeUserIds": [bob.id]}), "BAD_USER_INPUT removeUserIds"),
        (json!({"addProjectIds": [camp], "removeProjectIds": [camp]}), "BAD_USER_INPUT removeProjectIds"),
        (json!({"role": ADMIN, "affectedUserIds": [bob.id]}), "BAD_USER_INPUT affectedUserIds"),
        (json!({"color": "red"}), "BAD_USER_INPUT color"),
        (json!({"color": "#12345g"}), "BAD_USER_INPUT color"),
        (json!({"name": "taken"}), "CONFLICT name"),
    ];
    for (change, expected) in cases {
        app.root.is_refused("updateAccessProfile", change.with(json!({"id": id})), expected);
    }
    stranger.is_refused_on("deleteAccessProfile", &id, "NOT_FOUND");
}

#[test]
fn an_admin_cannot_let_themself_in_by_any_route() {
    let app = TestApp::new();
    let (ada, olivia) = (app.user("Ada"), app.organization_admin("Olivia"));
    let [camp, fair] = ["Camp", "Fair"].map(|name| ada.creates_project(name));
    let outside = create(&olivia, "Outside", &[&fair], &[]);
    let inside = create(&app.root, "Inside", &[&camp], &[&olivia.id]);

    olivia.is_refused(
        "createAccessProfile",
        json!({"name": "Me", "projectIds": [fair], "userIds": [olivia.id]}),
        "FORBIDDEN",
    );
    olivia.is_refused("updateAccessProfile", json!({"id": outside, "addUserIds": [olivia.id]}), "FORBIDDEN");
    olivia.is_refused(
        "updateUser",
        json!({"id": olivia.id, "accessProfileIds": [inside, outside]}),
        "FORBIDDEN",
    );
    olivia.is_refused("updateAccessProfile", json!({"id": inside, "addProjectIds": [fair]}), "FORBIDDEN");
    olivia.is_refused(
        "updateAccessProfile",
        json!({"id": inside, "role": ADMIN, "dryRun": true}),
        "FORBIDDEN",
    );
    olivia.does("updateAccessProfile", json!({"id": inside, "role": ADMIN, "affectedUserIds": []}));
    olivia.is_refused_on("syncAccessProfile", &inside, "FORBIDDEN");
}

#[test]
fn a_project_admin_may_only_block_a_managed_profile_and_the_block_carries_over() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let staff = create(&app.root, "Staff", &[&camp], &[&bob.id]);
    let managed = bob.profile_in(&camp);

    ada.is_refused("updateProfile", json!({"id": managed, "role": ADMIN}), "INVALID_STATE");
    ada.is_refused_on("archiveProfile", &managed, "INVALID_STATE");
    ada.is_refused_on("deleteProfile", &managed, "INVALID_STATE");
    bob.is_refused_on("deleteProfile", &managed, "INVALID_STATE");
    ada.does_to("blockProfile", &managed);
    for links in [json!([]), json!([staff])] {
        app.root.does("updateUser", json!({"id": bob.id, "accessProfileIds": links}));
    }
    let newest =
        &ada.read("Project", &camp, "profiles { nodes { id state } }")["profiles"].items()[0].clone();
    assert!(newest.id() != managed && newest["state"] == "DISABLED");
    ada.does_to("unblockProfile", &newest.id());
    assert_eq!(bob.reason(&camp, "PROJECT READ"), "GRANTED");
}

#[test]
fn normal_users_never_learn_of_an_access_profile() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let direct = ada.profile_in(&camp);
    let id = create(&app.root, "Zanzibar", &[&camp], &[&bob.id]);
    let managed = bob.profile_in(&camp);
    app.root.does("updateAccessProfile", json!({"id": id, "role": COORDINATOR}));

    for (root, id) in [("profile", &direct), ("profile", &managed), ("user", &ada.id), ("project", &camp)] {
        assert_eq!(
            ada.ask(&format!("{root}(id: $) {{ accessProfiles {{ __typename }} }}"), &[id]).code(),
            "FORBIDDEN"
        );
    }
    assert_eq!(ada.ask("accessProfiles { totalCount }", &[]).code(), "FORBIDDEN");
    assert!(!bob.sees(&id));
    bob.is_refused_on("syncAccessProfile", &id, "NOT_FOUND");
    for links in [json!([]), json!([id])] {
        bob.is_refused("updateUser", json!({"id": bob.id, "accessProfileIds": links}), "FORBIDDEN");
    }
    let refusal = ada.is_refused_on("archiveProfile", &managed, "INVALID_STATE").message();
    app.root.does_to("deleteAccessProfile", &id);

    let all = "profiles { nodes { name externalId remarks modificationComment } }
        auditEvents { nodes { action subjectId comment changes { field before after } } }";
    let project = ada.read("Project", &camp, all);
    assert_eq!(
        project["auditEvents"].each("action")[..3],
        ["profileEnded", "profileRoleChanged", "profileGranted"]
    );
    let told = [
        project.to_string(),
        refusal,
        bob.get("viewer { personalData }", &[]).to_string(),
        ada.fetch(&format!("/projects/{camp}/profiles.csv")).text,
    ];
    for word in ["zanzibar", &id, "accessprofile", "access profile", "managed"] {
        assert!(!told.concat().to_lowercase().contains(word), "{word} in {told:?}");
    }
}

#[test]
fn links_are_set_with_a_user_and_listed_from_every_side() {
    let app = TestApp::new();
    let camp = app.user("Ada").creates_project("Camp");
    let id = create(&app.root, "Équipe", &[&camp], &[]);
    let bob = app.user_with("Bob", json!({"accessProfileIds": [id]}));

    assert_eq!(bob.reason(&camp, "PROJECT READ"), "GRANTED");
    for (type_name, side) in [("User", &bob.id), ("Project", &camp)] {
        assert_eq!(
            app.root.read(type_name, side, "accessProfiles { nodes { id } }")["accessProfiles"].each("id"),
            [id.as_str()]
        );
    }
    let selection = r#"accessProfiles(search: "equi") { nodes { users(search: "bob") { totalCount } projects(search: "x") { totalCount } } }"#;
    assert_eq!(
        app.root.get(selection, &[])["nodes"],
        json!([{"users": {"totalCount": 1}, "projects": {"totalCount": 0}}])
    );
}

#[test]
fn two_admins_changing_overlapping_access_profiles_at_once_leave_the_right_memberships() {
    let app = TestApp::new();
    let (twin, [ada, bob, carl]) = (app.twin(false), app.users(["Ada", "Bob", "Carl"]));
    let [camp, fair] = ["Camp", "Fair"].map(|name| ada.creates_project(name));
    let sides = [
        (app.root.client.clone(), create(&app.root, "One", &[&camp, &fair], &[]), [&bob.id, &carl.id]),
        (
            app.organization_admin("Olivia").at(&twin.anonymous),
            create(&app.root, "Two", &[&fair, &camp], &[]),
            [&carl.id, &bob.id],
        ),
    ];
    let (add, remove) = ("addUserIds", "removeUserIds");
    for (steps, members) in [
        ([add, add], 1),
        ([remove, remove], 0),
        ([add, remove], 1),
        ([remove, add], 1),
        ([remove, remove], 0),
    ]
    .repeat(2)
    {
        at_once(sides.iter().zip(steps), |((admin, id, users), step)| {
            admin.does("updateAccessProfile", json!({"id": id, step: users}))
        });
        for person in [&bob, &carl] {
            assert_eq!(
                person.get("viewer { activeProfiles { totalCount } }", &[])["activeProfiles"]["totalCount"],
                2 * members
            );
        }
    }
}

#[test]
fn thousands_of_memberships_take_few_statements() {
    let app = TestApp::new();
    let rows = (0..100).map(|n| format!("user{n}@acme.test,Project {},admin\n", n % 30));
    let file = app.database.file("roster.csv", format!("email,project,role\n{}", rows.collect::<String>()));
    app.database.run(&["import", "--organization", "acme", &file]).ok();
    let [users, projects] = ["users", "projects"]
        .map(|list| app.root.get(&format!("{list}(first: 100) {{ nodes {{ id }} }}"), &[]).each("id"));

    let input = json!({"name": "All", "userIds": users, "projectIds": projects});
    let statements =
        app.statements_of(|| assert_eq!(counts(&app.root.does("createAccessProfile", input)), [3000, 0, 0]));
    assert!(statements < 200, "{statements}");
}
