//! Filters and text search.

use crate::support::*;

fn members(admin: &Person, project: &str, filter: &str, values: &[&str]) -> Vec<String> {
    let selection = format!(
        "project(id: $) {{ profiles(filter: {{{filter}}}) {{ totalCount nodes {{ user {{ firstName }} }} }} }}"
    );
    let found = &admin.get(&selection, &[&[project], values].concat())["profiles"];
    assert_eq!(found["totalCount"], found.items().len());
    sorted(found.each("user/firstName"))
}

#[test]
fn search_ignores_case_and_accents_in_any_script_and_takes_wildcards_as_text() {
    let app = TestApp::new();
    let ada = app.user("Ada");
    let camp = ada.creates_project("Camp");
    let people = [
        ("Élodie", "Martin"),
        ("Иван", "Петров"),
        ("Σοφία", "Straße"),
        ("100%", "a_b"),
        ("Back\\slash", "O'Neil \"Q\""),
    ];
    for (number, (first, last)) in people.into_iter().enumerate() {
        let user = app.root.does(
            "createUser",
            json!({"email": format!("p{number}@acme.test"), "firstName": first, "lastName": last}),
        );
        ada.does("inviteUser", json!({"projectId": camp, "userId": user.id(), "role": PARTICIPANT}));
    }

    let cases: [(&str, &[&str]); 17] = [
        ("elodie", &["Élodie"]),
        ("E\u{301}LO", &["Élodie"]),
        ("  martin   élo ", &["Élodie"]),
        ("martin иван", &[]),
        ("diemar", &[]),
        ("ИВАН", &["Иван"]),
        ("ив", &["Иван"]),
        ("ΣΟΦΙΑ strasse", &["Σοφία"]),
        ("P1@ACME", &["Иван"]),
        ("%", &["100%"]),
        ("00%", &["100%"]),
        ("_", &["100%"]),
        ("m_r", &[]),
        ("\\", &["Back\\slash"]),
        ("o'neil \"q\"", &["Back\\slash"]),
        ("mar* OR ada", &[]),
        ("'; DROP TABLE users; --", &[]),
    ];
    for (search, expected) in cases {
        assert_eq!(members(&ada, &camp, "search: $", &[search]), expected, "{search}");
        let users = app.root.get("users(filter: {search: $}) { nodes { firstName } }", &[search]);
        assert_eq!(users.each("firstName"), expected, "{search}");
    }
    assert_eq!(members(&ada, &camp, "search: $", &["  "]).len(), 6);
}

#[test]
fn search_follows_a_rename() {
    let app = TestApp::new();
    let ada = app.user("Ada");
    let camp = ada.creates_project("Camp");
    ada.does("updateUser", json!({"id": ada.id, "lastName": "Lovelace"}));
    assert_eq!(members(&ada, &camp, "search: $", &["lovelace"]), ["Ada"]);
    ada.does("updateUser", json!({"id": ada.id, "lastName": "King"}));
    assert!(members(&ada, &camp, "search: $", &["lovelace"]).is_empty());
}

#[test]
fn a_users_own_lists_hold_what_they_should_and_search_the_projects_name() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let [asked, active, later] =
        ["Été asked", "Été active", "Hiver later"].map(|name| ada.creates_project(name));
    ada.invites(&bob, &asked, PARTICIPANT, json!({}));
    ada.adds(&bob, &active, PARTICIPANT);
    ada.adds_on_terms(&bob, &later, PARTICIPANT, app.window(1, 2));
    let names = |list: &str, search| {
        let selection =
            format!("viewer {{ {list}(filter: {{search: $}}) {{ nodes {{ project {{ name }} }} }} }}");
        bob.get(&selection, &[search])[list].each("project/name")
    };

    assert_eq!(names("invitations", ""), ["Été asked"]);
    assert_eq!(names("activeProfiles", ""), ["Été active"]);
    assert_eq!(names("profileHistory", ""), ["Hiver later", "Été active", "Été asked"]);
    assert_eq!(names("profileHistory", "ete"), ["Été active", "Été asked"]);
    assert!(names("activeProfiles", "bob").is_empty());
    let as_admin = app.root.read("User", &bob.id, r#"profiles(filter: {search: "HIVER"}) { totalCount }"#);
    assert_eq!(as_admin["profiles"]["totalCount"], 1);
    assert_eq!(
        app.root.get(r#"projects(filter: {search: "ete ask"}) { nodes { id } }"#, &[]).each("id"),
        [asked]
    );
}

#[test]
fn filters_combine_with_and_and_their_values_with_or() {
    let app = TestApp::new();
    let ([ada, bob, carl], olivia) = (app.users(["Ada", "Bob", "Carl"]), app.organization_admin("Olivia"));
    let camp = ada.creates_project("Camp");
    ada.invites(&bob, &camp, PARTICIPANT, json!({}));
    ada.adds(&carl, &camp, COORDINATOR);
    olivia.does("createSupportProfile", json!({"projectId": camp}));
    let found = |filter| members(&ada, &camp, filter, &[]);

    assert_eq!(found("roles: [PROJECT_PARTICIPANT, PROJECT_COORDINATOR]"), ["Bob", "Carl"]);
    assert_eq!(
        found("roles: [PROJECT_PARTICIPANT, PROJECT_COORDINATOR], invitationStatuses: [ACCEPTED]"),
        ["Carl"]
    );
    assert_eq!(found("types: [SUPPORT]"), ["Olivia"]);
    assert_eq!(found("types: [DEFAULT], roles: [PROJECT_ADMIN]"), ["Ada"]);
    assert_eq!(found("types: [], roles: [], statuses: [], invitationStatuses: null").len(), 4);

    app.root.does_to("blockUser", &bob.id);
    let users = |filter| {
        app.root
            .get(&format!("users(filter: {{{filter}}}) {{ nodes {{ firstName }} }}"), &[])
            .each("firstName")
    };
    assert_eq!(users("roles: [USER], states: [ACTIVE]"), ["Carl", "Ada"]);
    assert_eq!(users("states: [DISABLED, ARCHIVED]"), ["Bob"]);
}

#[test]
fn access_on_uses_the_day_of_the_projects_organization() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let acme = ada.get("organization { id }", &[]).id();
    app.root.does("updateOrganization", json!({"id": acme, "timeZone": "Asia/Tokyo"}));
    let camp = ada.creates_project("Camp");
    ada.invites(
        &bob,
        &camp,
        PARTICIPANT,
        json!({"accessStart": "2071-03-02T00:00:00+09:00", "accessEnd": "2071-03-03T00:00:00+09:00"}),
    );

    for (day, count) in [("2071-03-01", 0), ("2071-03-02", 1), ("2071-03-03", 0)] {
        assert_eq!(members(&ada, &camp, "accessOn: $", &[day]).len(), count + 1, "{day}");
        let own = bob.get("viewer { profileHistory(filter: {accessOn: $}) { totalCount } }", &[day]);
        assert_eq!(own["profileHistory"]["totalCount"], count, "{day}");
    }
}

#[test]
fn status_filters_and_the_active_list_agree_with_the_fields_for_random_profiles() {
    let app = TestApp::new();
    let [ada, bob, carl] = app.users(["Ada", "Bob", "Carl"]);
    let mut random = fastrand::Rng::with_seed(7);
    let window = |random: &mut fastrand::Rng| {
        let (start, length) = (random.i64(0..3), random.i64(1..3));
        let mut side = |day| random.bool().then(|| app.after(days(day)));
        json!({"accessStart": side(start), "accessEnd": side(start + length)})
    };
    for _ in 0..30 {
        let project = ada.creates_project("Project");
        let mut ids = vec![];
        if random.bool() {
            ids.push(ada.invites(&bob, &project, PARTICIPANT, window(&mut random)));
        } else {
            let original = ada.adds_on_terms(&carl, &project, COORDINATOR, window(&mut random));
            let terms = json!({"profileId": original, "userId": bob.id}).with(window(&mut random));
            ids = vec![ada.does("inviteDeputy", terms).id(), original];
        }
        bob.does_to(if random.u8(..6) == 0 { "rejectInvitation" } else { "acceptInvitation" }, &ids[0]);
        if let Some(mutation) = ["blockProfile", "archiveProfile"].get(random.usize(..8)) {
            ada.does_to(mutation, &ids[random.usize(..ids.len())]);
        }
    }

    let list = |list: &str, filter: &str| {
        let selection = format!(
            "viewer {{ {list}(first: 100, filter: {{{filter}}}) {{ nodes {{ id status isActive }} }} }}"
        );
        bob.get(&selection, &[])[list].items().to_vec()
    };
    let mut seen = std::collections::HashSet::new();
    for span in [days(0), days(1) - tick(), tick(), days(1), days(1), days(1)] {
        app.advance(span);
        let all = list("profileHistory", "");
        let those =
            |field: &str, value: Value| Vec::from_iter(all.iter().filter(|row| row[field] == value).cloned());
        assert_eq!(list("activeProfiles", ""), those("isActive", json!(true)));
        for status in schema::values("UsageStatus") {
            assert_eq!(
                list("profileHistory", &format!("statuses: [{status}]")),
                those("status", json!(status))
            );
        }
        seen.extend(all.iter().map(|row| row["status"].text()));
    }
    assert_eq!(seen.len(), 5);
}
