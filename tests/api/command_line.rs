//! The commands, the demo, and the databases that they open.

use std::{net::TcpListener, os::unix::fs::PermissionsExt};

use crate::support::*;

/// Each account's role and secret.
fn accounts(server: &mut Process) -> Vec<(String, Client)> {
    assert_eq!(server.line(), "Organization: demo");
    let password = server.line().strip_prefix("Password: ").unwrap().to_owned();
    server
        .client
        .does("login", json!({"organization": "demo", "email": "uma@example.org", "password": password}));
    let mut account = |_| {
        let words: Vec<_> = server.line().split_whitespace().map(str::to_owned).collect();
        (words[0].clone(), server.client.with_secret(&words[2]))
    };
    (0..6).map(&mut account).collect()
}

#[test]
fn the_demo_has_every_role_and_status_and_works_again() {
    let database = Database::new();
    for _ in 0..2 {
        let mut server = Process::serve(&database, &["--demo"]);
        let accounts = accounts(&mut server);
        let camp =
            accounts[0].1.get(r#"projects(filter: {search: "Lakeside"}) { nodes { id } }"#, &[]).each("id");
        let ([camp], ada, uma) = (&camp[..], &accounts[2].1, &accounts[5].1) else { panic!("{camp:?}") };
        for (role, client) in &accounts {
            let held = [
                client.get("viewer { user { role } }", &[])["user"]["role"].clone(),
                client.read("Project", camp, "access { role }")["access"]["role"].clone(),
            ];
            assert!(held.contains(&json!(role)), "{role}");
        }
        let profiles =
            &ada.read("Project", camp, "profiles { nodes { status invitationStatus state } }")["profiles"];
        for (field, values) in
            [("status", "UsageStatus"), ("invitationStatus", "InvitationStatus"), ("state", "LifecycleState")]
        {
            assert!(
                schema::values(values).iter().all(|value| profiles.each(field).contains(value)),
                "{field}"
            );
        }
        assert_eq!(uma.reason(camp, "PROJECT READ"), "INVITATION_PENDING");
        assert_eq!(uma.get("openProjects { nodes { name } }", &[]).each("name"), ["Spring Festival"]);
    }
    database.run(&["doctor"]).ok();
}

#[test]
fn the_demo_never_touches_a_database_that_holds_other_data() {
    let (ours, foreign) = (Database::new(), Database::new());
    ours.init();
    foreign.sql("CREATE TABLE invoices (number integer); INSERT INTO invoices VALUES (1)");
    for database in [ours, foreign] {
        let refusal = database
            .unchanged_by(|| database.run(&["serve", "--demo", "--listen", "127.0.0.1:0"]).complaint());
        assert!(refusal.contains("other data"), "{refusal}");
    }
}

#[test]
fn init_works_once_and_token_only_for_an_active_user() {
    let app = TestApp::new();
    let (database, bob) = (&app.database, app.user("Bob"));
    app.root.does_to("blockUser", &bob.id);
    let cases: [(&[&str], &str); 5] = [
        (&["init", "--organization", "second", "--email", "a@b.test"], "already"),
        (&["init", "--organization", "Not A Slug", "--email", "a@b.test"], "--organization"),
        (&["token", "nowhere", "root@acme.test"], "nowhere"),
        (&["token", "acme", "nobody\n@acme.test"], "nobody"),
        (&["token", "acme", "bob@acme.test"], "blocked"),
    ];
    for (arguments, word) in cases {
        let complaint = database.unchanged_by(|| database.run(arguments).complaint());
        assert!(complaint.contains(word), "{complaint}");
    }
    let from_variable =
        Output::of(tenure(&["token", "acme", "ROOT@acme.test"]).env("TENURE_DATABASE_URL", &database.url));
    assert_eq!(Person::behind(app.anonymous.with_secret(&from_variable.ok())).id, app.root.id);
}

#[test]
fn a_wrong_flag_a_busy_port_or_an_unreachable_database_leaves_one_line() {
    let database = Database::sqlite();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    // It accepts a connection and hangs up.
    std::thread::spawn(move || taken.incoming().for_each(drop));
    let unreachable = format!("postgres://user:hunter2@{address}/tenure");
    let not_a_database =
        format!("sqlite://{}", database.file("notes.txt", "Not a database at all. ".repeat(99)));
    let cases: [(&[&str], &str); 10] = [
        (&["serve", "--lisen", "x"], "--listen"),
        (&["serve", "--max-depth", "0"], "--max-depth"),
        (&["serve", "--cors-origin", "*"], "wildcard"),
        (&["serve", "--oidc-issuer", "https://issuer.test"], "--oidc-audience"),
        (&["serve", "--listen", &address], "--listen"),
        (&["init"], "--organization"),
        (&["migrate", "--database-url", &unreachable], "--database-url"),
        (&["migrate", "--database-url", "mysql://user:hunter2@host/db"], "sqlite://PATH"),
        (&["migrate", "--database-url", &not_a_database], "notes.txt"),
        (&["token", "acme", "a@b.test"], "tenure init"),
    ];
    for (arguments, word) in cases {
        let complaint = Output::of(tenure(arguments).current_dir(database.folder.path())).complaint();
        assert!(complaint.contains(word) && !complaint.contains("hunter2"), "{complaint}");
    }
    assert!(!database.path("tenure.db").exists());
}

#[test]
fn every_flag_has_a_variable() {
    for command in ["serve", "init", "token", "migrate", "import", "export", "backup", "doctor", "seed"] {
        let help = Output::of(&mut tenure(&[command, "--help"])).ok();
        let flags: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next()).collect();
        assert!(flags.contains(&"database-url"));
        for flag in flags {
            assert!(
                help.contains(&format!("[env: TENURE_{}", flag.to_uppercase().replace('-', "_"))),
                "{command} --{flag}"
            );
        }
    }
    assert!(Output::of(&mut tenure(&["completions", "bash"])).ok().contains("--database-url"));
    assert_eq!(Output::of(&mut tenure(&["--version"])).ok(), concat!("tenure ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_backup_of_a_live_database_restores_and_all_files_are_private() {
    let (live, restored) = (Database::sqlite(), Database::sqlite());
    let secret = live.init();
    let server = Process::serve(&live, &[]);
    let camp = server.client.with_secret(&secret).creates_project("Camp");
    let copy = restored.path("tenure.db").display().to_string();

    live.run(&["backup", &copy]).ok();
    assert!(live.run(&["backup", &copy]).complaint().contains("exists"));
    assert_eq!(restored.contents(), live.contents());
    let second = Process::serve(&restored, &[]);
    assert_eq!(second.client.with_secret(&secret).reason(&camp, "PROJECT DELETE"), "GRANTED");
    for file in [
        live.path("tenure.db"),
        live.path("tenure.db-wal"),
        restored.path("tenure.db"),
        restored.path("tenure.db-wal"),
    ] {
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn a_database_from_a_newer_version_is_refused_untouched() {
    let database = Database::new();
    assert!(database.run(&["migrate"]).ok().starts_with("Migrations applied"));
    assert_eq!(database.run(&["migrate"]).ok(), "The database is up to date.");
    database.sql("INSERT INTO seaql_migrations (version, applied_at) VALUES ('9999_future', 0)");
    for arguments in
        [&["migrate"][..], &["serve", "--listen", "127.0.0.1:0"], &["doctor"], &["token", "acme", "a@b.test"]]
    {
        assert!(database.unchanged_by(|| database.run(arguments).complaint()).contains("newer version"));
    }
}

#[test]
fn a_migration_that_fails_gives_the_databases_reason_and_changes_nothing() {
    let database = Database::new();
    database.run(&["migrate"]).ok();
    database.sql("DELETE FROM seaql_migrations WHERE version = '0018_permanent_admins'");
    let complaint = database.unchanged_by(|| database.run(&["migrate"]).complaint());
    assert!(
        complaint.contains("permanent_admins_of_project")
            && complaint.contains("exists). Nothing was changed. Give Tenure"),
        "{complaint}"
    );
}

#[test]
fn doctor_names_what_breaks_an_invariant_or_the_configuration() {
    let app = TestApp::new();
    let camp = app.root.creates_project("Camp");
    assert!(!app.database.run(&["doctor"]).ok().contains("FAIL"));
    app.database.sql("UPDATE profiles SET own_state = 'DISABLED'");

    let report = app.database.run(&["doctor", "--playground-assets", "nowhere"]);
    let failures: Vec<_> = report.out.lines().filter(|line| line.starts_with("FAIL")).collect();
    assert_eq!((report.code, failures.len()), (Some(1), 2), "{report:?}");
    assert!(failures[0].contains(&camp) && failures[1].contains("--playground-assets"));
}

#[test]
fn seed_is_repeatable_and_only_for_an_empty_database() {
    let seed = ["seed", "--users", "30", "--projects", "10", "--profiles", "200"];
    let [one, two] = [Database::new(), Database::new()].map(|database| {
        database.run(&seed).ok();
        database.run(&["doctor"]).ok();
        database.unchanged_by(|| database.run(&seed).complaint());
        database.sql("SELECT u.search || j.name || p.role || p.own_state FROM profiles p JOIN users u ON u.id = p.user_id JOIN projects j ON j.id = p.project_id ORDER BY p.id")
    });
    assert_eq!((one.len(), &one), (200, &two));
}
