//! What a directory's requests mean in Tenure.

use crate::support::*;

#[test]
fn a_placeholder_is_completed_and_a_user_is_adopted() {
    let app = TestApp::new();
    let (directory, camp) = (Directory::of(&app.root), app.root.creates_project("Camp"));
    app.root.does("inviteUser", json!({"projectId": camp, "email": "new@acme.test", "role": ADMIN}));
    assert!(directory.finds("Users", r#"userName eq "new@acme.test""#).is_empty());
    directory.creates_user("New@acme.test", json!({}));
    assert_eq!(app.signs_in("acme", "new@acme.test").reason(&camp, "PROJECT READ"), "INVITATION_PENDING");

    let ada = app.user_with("Ada", json!({"externalId": "app-1"}));
    let entry = json!({"schemas": [SCIM_USER], "userName": "ada", "emails": [{"value": "home@example.test"}, {"value": "ADA@acme.test", "primary": true}]});
    directory.is_refused("POST /Users", entry.clone(), "409 uniqueness");
    assert_eq!(directory.finds("Users", r#"userName eq "ADA@acme.test""#), [&*ada.id]);
    let put = |entry: Value| directory.does(&format!("PUT /Users/{}", ada.id), entry);
    assert_eq!(put(entry.clone())["externalId"], "app-1");
    assert_eq!(put(entry.with(json!({"externalId": "dir-1"})))["externalId"], "dir-1");
    assert_eq!(put(entry.clone()).get("externalId"), None);
    app.database.unchanged_by(|| put(entry));
    assert!(ada.get("viewer { personalData }", &[])["personalData"].text().contains("home@example.test"));

    app.root.does("updateUser", json!({"id": ada.id, "email": "okafor@acme.test", "lastName": "Okafor"}));
    directory.switches(&ada.id, false);
    let shown = directory.gets(&format!("/Users/{}", ada.id));
    assert_eq!(
        (shown["emails"].each("value"), &shown["name"]),
        (vec!["home@example.test".into(), "okafor@acme.test".into()], &json!({"familyName": "Okafor"}))
    );
    let event = &app.root.get("auditEvents(first: 1) { nodes { action serviceAccountId } }", &[])["nodes"][0];
    assert_eq!(*event, json!({"action": "blockUser", "serviceAccountId": directory.account}));
}

#[test]
fn a_directory_lifts_only_its_own_block() {
    let app = TestApp::new();
    let (directory, [ada, bob, cy]) = (Directory::of(&app.root), app.users(["Ada", "Bob", "Cy"]));
    app.root.does_to("blockUser", &ada.id);
    directory.switches(&ada.id, false);
    directory.switches(&bob.id, false);
    app.root.does_to("blockUser", &bob.id);
    directory.switches(&cy.id, false);
    for mutation in ["unblockUser", "blockUser"] {
        app.root.does_to(mutation, &cy.id);
    }
    assert_eq!([ada, bob, cy].map(|person| directory.switches(&person.id, true)), [false; 3]);

    let off = directory.creates_user("off@acme.test", json!({"active": false}));
    directory
        .does(&format!("PUT /Users/{off}"), json!({"schemas": [SCIM_USER], "userName": "off@acme.test"}));
    directory.patches(&format!("/Users/{off}"), json!([{"op": "remove", "path": "active"}]));
    assert_eq!(app.root.read("User", &off, "state")["state"], "DISABLED");
    assert_eq!(directory.switches(&off, true), true);
}

#[test]
fn a_last_admin_is_shut_out_and_their_projects_go_to_whoever_can_serve() {
    let app = TestApp::new();
    let first = app.stranger();
    let (directory, home) = (Directory::of(&first), first.get("organization { id }", &[]).id());
    let hire = |name: &str, role: &str| {
        first.does(
            "createUser",
            json!({"email": format!("{name}@other.test"), "role": role, "organizationId": home}),
        );
        app.signs_in("other", &format!("{name}@other.test"))
    };
    let (ada, heir, second) =
        (hire("ada", "USER"), hire("heir", "USER"), hire("second", "ORGANIZATION_ADMIN"));
    first.does("updateServiceAccount", json!({"id": directory.account, "successorId": heir.id}));
    let camp = ada.creates_project("Camp");
    directory.switches(&ada.id, false);
    assert_eq!(heir.reason(&camp, "PROJECT DELETE"), "GRANTED");
    directory.switches(&heir.id, false);
    assert_eq!(
        [&first, &second].map(|admin| admin.reason(&camp, "PROJECT DELETE")),
        ["GRANTED", "NO_PROFILE"]
    );
    directory.does(&format!("DELETE /Users/{}", first.id), NULL);
    assert_eq!(second.reason(&camp, "PROJECT DELETE"), "GRANTED");
    let off = patch_of(json!([{"op": "replace", "value": {"active": false, "displayName": "Gone"}}]));
    for (method, body) in [("PATCH", off), ("DELETE", NULL)] {
        let detail = directory.is_refused(&format!("{method} /Users/{}", second.id), body, "409");
        assert!(detail.contains(&format!("\"Camp\" ({camp})")), "{detail}");
    }
}

#[test]
fn filters_pages_and_attributes() {
    let app = TestApp::new();
    let directory = Directory::of(&app.root);
    let emails =
        |work: &str, home: &str| json!([{"type": "work", "value": work}, {"type": "home", "value": home}]);
    let ana = directory.creates_user("ana", json!({"externalId": "A", "displayName": "Ána \"Q\" ].x", "name": {"givenName": "Ana"}, "emails": emails("ana@acme.test", "both@home.test")}));
    app.advance(days(1));
    let ben = directory.creates_user(
        "ben",
        json!({"externalId": "a", "active": false, "emails": emails("ben@acme.test", "both@home.test")}),
    );
    let (ana, ben, root) = (&*ana, &*ben, &*app.root.id);
    let cases: [(&str, &[&str]); 17] = [
        (r#"displayName co "q" or name.familyName gt "a""#, &[ana]),
        (r#"USERNAME Eq "ANA""#, &[ana]),
        (r#"externalId eq "a""#, &[ben]),
        (r#"displayName eq "ána \"q\" ].X""#, &[ana]),
        (r#"emails eq "both@home.test""#, &[ana, ben]),
        (r#"emails[type eq "work"].value eq "both@home.test""#, &[]),
        (r#"(emails[type eq "home" or type eq "x"].value  eq "both@home.test") and active eq false"#, &[ben]),
        (r#"emails[type eq "home"].value pr and not (userName sw "a")"#, &[ben]),
        (r#"emails[type eq "work" and value co "N@ACME"]"#, &[ben]),
        (r#"userName eq "ana" or name.givenName eq null"#, &[root, ana, ben]),
        (r#"userName eq "ben" or userName eq "ana""#, &[ana, ben]),
        (r#"userName eq "ana@acme.test""#, &[]),
        (r#"urn:ietf:params:scim:schemas:core:2.0:User:userName ew "TEST""#, &[root]),
        (r#"meta.created gt "2070-06-02T13:00:00+02:00""#, &[ben]),
        ("name pr", &[ana]),
        (r#"userName eq "' OR 1=1 --\u0000""#, &[]),
        (&format!(r#"id eq "{ben}""#), &[ben]),
    ];
    for (filter, expected) in cases {
        assert_eq!(directory.finds("Users", filter), expected, "{filter}");
    }
    for list in ["/Users?", "/Users?filter=userName+pr&"] {
        let page = |query: &str| {
            let page = directory.gets(&format!("{list}{query}"));
            assert_eq!(page["totalResults"], 3);
            page["Resources"].each("id")
        };
        assert_eq!(
            [
                page("startIndex=-5&count=2"),
                page("startIndex=3&count=9999"),
                page("count=-1"),
                page("startIndex=9")
            ],
            [&[root, ana][..], &[ben], &[], &[]]
        );
    }
    let only = directory.gets(&format!("/Users/{ana}?attributes=emails.TYPE,userName,title"));
    assert_eq!(
        only,
        json!({"schemas": [SCIM_USER], "id": ana, "userName": "ana", "emails": [{"type": "work"}, {"type": "home"}]})
    );
    let found = directory.does("POST /.search", json!({"filter": "userName eq \"ana\"", "excludedAttributes": ["id", "meta", "emails", "name.givenName", "displayName"]}));
    assert_eq!(
        found["Resources"],
        json!([{"schemas": [SCIM_USER], "id": ana, "userName": "ana", "externalId": "A", "active": true}])
    );
}

#[test]
fn the_usual_lookups_and_a_new_member_cost_the_same_among_many() {
    // Too little to go through all users, or all members.
    let app = TestApp::with_flags(&["--max-read-bytes", "60000"]);
    let (directory, camp) = (Directory::of(&app.root), app.root.creates_project("Camp"));
    let rows: String = (0..1000).map(|number| format!("user{number}@acme.test\n")).collect();
    app.database
        .run(&["import", "--organization", "acme", &app.database.file("staff.csv", format!("email\n{rows}"))])
        .ok();
    let ana = directory.creates_user(
        "ana",
        json!({"externalId": "A", "displayName": "Ana", "emails": [{"value": "ana@acme.test"}]}),
    );
    for filter in [
        "userName eq \"ana\"",
        "externalId eq \"A\"",
        "displayName eq \"Ana\"",
        "emails[value eq \"ana@acme.test\"] and active eq true",
    ] {
        assert_eq!(directory.finds("Users", filter), [&*ana]);
    }
    directory.is_refused(
        &format!("GET {}", Directory::filtered("Users", "userName co \"ana\"")),
        NULL,
        "400 tooMany",
    );

    let everyone = Directory { client: directory.client.at(&app.root), account: String::new() };
    let ids: Vec<_> = (0..20)
        .flat_map(|page| {
            everyone.gets(&format!("/Users?startIndex={}&count=50", 2 + page * 50))["Resources"].each("id")
        })
        .collect();
    let [small, large] = [10, 1000].map(|size| {
        let members = Vec::from_iter(ids[..size].iter().map(|id| json!({"value": id})));
        let group = json!({"schemas": [SCIM_GROUP], "displayName": size.to_string(), "members": members});
        let id = directory.does("POST /Groups?excludedAttributes=members", group).id();
        app.root
            .does("updateAccessProfile", json!({"id": id, "addProjectIds": [camp], "affectedUserIds": []}));
        let add = |op| {
            directory.patches(
                &format!("/Groups/{id}"),
                json!([{"op": op, "path": "members", "value": [{"value": ana}]}]),
            )
        };
        let count = app.statements_of(|| assert_eq!(add("add").is_null(), size > 100));
        assert_eq!(app.root.checks("tenure:project:read", &camp, Some("A")), "GRANTED");
        add("remove");
        count
    });
    assert_eq!(small, large);
}

#[test]
fn members_change_in_the_order_of_the_operations() {
    let app = TestApp::new();
    let (directory, [ada, bob, gone]) = (Directory::of(&app.root), app.users(["Ada", "Bob", "Gone"]));
    app.root.does_to("deleteUser", &gone.id);
    let list = |people: &[&Person]| Value::from_iter(people.iter().map(|person| json!({"value": person.id})));
    let group = directory.does(
        "POST /Groups",
        json!({"schemas": [SCIM_GROUP], "displayName": "Staff", "members": list(&[&ada])}),
    );
    let path = format!("/Groups/{}", group.id());
    let step = |op: &str, people: &[&Person]| json!({"op": op, "path": "members", "value": list(people)});
    let cases: [(Value, &[&str]); 6] = [
        (json!([step("remove", &[]), step("add", &[&ada])]), &[&ada.id]),
        (json!([step("add", &[&bob]), step("remove", &[&bob, &gone])]), &[&ada.id]),
        (json!([step("remove", &[&ada]), step("add", &[&ada, &bob])]), &[&ada.id, &bob.id]),
        (json!([step("replace", &[&bob, &gone])]), &[&bob.id]),
        (json!([{"op": "remove", "path": "members"}, step("add", &[&ada])]), &[&ada.id]),
        (json!([step("add", &[&bob]), {"op": "remove", "path": "members"}]), &[]),
    ];
    assert_eq!(directory.does(&format!("PUT {path}"), json!({"schemas": [SCIM_GROUP], "displayName": "All"}))["members"].each("value"), [&*ada.id]);
    for (operations, expected) in cases {
        assert_eq!(
            directory.patches(&path, operations.clone())["members"].each("value"),
            expected,
            "{operations}"
        );
    }
}
