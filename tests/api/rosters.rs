//! Rosters in and out.

use std::{io::Write, net::TcpStream};

use crate::support::*;

const HEADER: &str = "email,first_name,last_name,project,role,access_start,access_end";

fn import(database: &Database, flags: &[&str], content: &str) -> Output {
    database
        .run(&[&["import", "--organization", "acme", &database.file("roster.csv", content)], flags].concat())
}

fn export(database: &Database) -> String {
    database.run(&["export", "--organization", "acme"]).ok()
}

fn problems(reply: &Reply) -> Vec<String> {
    reply.value()["problems"]
        .items()
        .iter()
        .map(|problem| format!("{} {}", problem["line"], problem["column"].text()))
        .collect()
}

#[test]
fn an_upload_invites_each_row_once_and_names_only_the_users_that_it_creates() {
    let app = TestApp::new();
    let [ada, _bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let (input, file) = (
        json!({"projectId": camp}),
        "email,first_name,project,role\nBOB@acme.test,Renamed,X,coordinator\nnew@acme.test,Nia,x,\n",
    );
    let counts = |reply: Reply| ["created", "unchanged", "problems"].map(|field| reply.value()[field].text());

    let dry_run = input.with(json!({"dryRun": true}));
    assert_eq!(counts(app.database.unchanged_by(|| ada.uploads(dry_run, file))), ["2", "0", "[]"]);
    assert_eq!(counts(ada.uploads(input.clone(), file)), ["2", "0", "[]"]);
    assert_eq!(counts(app.database.unchanged_by(|| ada.uploads(input, file))), ["0", "2", "[]"]);
    let invited = &ada.read(
        "Project",
        &camp,
        "profiles(filter: {invitationStatuses: [INVITED]}) { nodes { role user { firstName } } }",
    )["profiles"];
    assert_eq!(
        [invited.each("user/firstName"), invited.each("role")],
        [["Nia", "Bob"], [PARTICIPANT, COORDINATOR]]
    );
}

#[test]
fn one_bad_row_keeps_the_whole_upload_out_and_each_problem_has_its_line_and_column() {
    let app = TestApp::new();
    let [ada, bob, carl, tim] = app.users(["Ada", "Bob", "Carl", "Tim"]);
    let camp = ada.creates_project("Camp");
    app.root.does_to("blockUser", &bob.id);
    ada.invites(&carl, &camp, PARTICIPANT, app.window(0, 900));
    ada.adds_on_terms(&tim, &camp, ADMIN, app.window(0, 1));
    let file = "email,role,access_end\nfine@acme.test,,\nnot an email,,\nx@acme.test,chief,\n\ny@acme.test,,2001-01-01\n\
        bob@acme.test,,\ncarl@acme.test,,\ntim@acme.test,coordinator,\n";

    let reply = app.database.unchanged_by(|| tim.uploads(json!({"projectId": camp}), file));
    let found = problems(&reply);
    assert_eq!(found[..4], ["3 email", "4 role", "6 access_end", "7 email"]);
    assert_eq!((found.len(), &reply.value()["created"]), (6, &json!(0)));
    ada.is_refused("importInvitations", json!({"projectId": camp, "file": "text"}), "BAD_USER_INPUT");
}

#[test]
fn the_command_moves_an_organization_in_and_its_export_imports_to_the_same_rows() {
    let (here, there) = (Database::new(), Database::new());
    here.init();
    there.init();
    let file = format!(
        "{HEADER}\nada@acme.test,Ada,\"King, \"\"Lady\"\"\",Été,admin,,\nbob@acme.test,=cmd|' /C calc'!A0,'quoted,Été,,2001-01-01,2001-02-01\n\
         +tag@acme.test,-1,@x,=1+1,admin,,\nada@acme.test,,,=1+1,coordinator,2071-01-01T09:30:00.25+01:00,\n"
    );
    assert!(here.unchanged_by(|| import(&here, &["--dry-run"], &file).ok()).contains("4 created"));
    assert!(
        import(&here, &[], &file).ok().contains("4 created, 0 unchanged. New users: 3. New projects: 2.")
    );

    let exported = export(&here);
    let mut reader = csv::Reader::from_reader(exported.as_bytes());
    let cells: Vec<_> =
        reader.records().flat_map(|row| Vec::from_iter(row.unwrap().iter().map(str::to_owned))).collect();
    assert!(
        cells.len() == 28 && cells.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t', '\r'])),
        "{cells:?}"
    );
    assert!(here.unchanged_by(|| import(&here, &[], &exported).ok()).contains("0 created, 4 unchanged"));
    import(&there, &[], &exported).ok();
    assert_eq!(export(&there), exported);
    assert_eq!(
        there.sql("SELECT first_name || last_name FROM users WHERE email = 'bob@acme.test'"),
        ["=cmd|' /C calc'!A0'quoted"]
    );
    assert_eq!(there.count("audit_events WHERE action = 'import'"), 9);
}

#[test]
fn the_command_refuses_a_shared_name_and_a_project_without_a_permanent_admin() {
    let app = TestApp::new();
    for _ in 0..2 {
        app.root.creates_project("Twin");
    }
    let file = "email,project,role,access_end\na@acme.test,Twin,admin,\nb@acme.test,Orphan,admin,2090-01-01\nc@acme.test,,admin,\n";

    let output = app.database.unchanged_by(|| import(&app.database, &[], file));
    assert_eq!((output.code, output.out.as_str()), (Some(1), ""));
    let lines: Vec<_> = output.err.lines().collect();
    assert!(
        lines[0].starts_with("line 2, column project")
            && lines[1].contains("permanent admin")
            && lines[2].starts_with("line 4, column project"),
        "{lines:#?}"
    );
    assert!(
        app.database
            .run(&["import", "--organization", "acme", "missing.csv"])
            .complaint()
            .contains("missing.csv")
    );
    assert!(app.database.run(&["export", "--organization", "nowhere"]).complaint().contains("nowhere"));
}

#[test]
fn the_download_is_the_direct_accepted_unblocked_profiles_for_the_projects_admin() {
    let app = TestApp::new();
    let [ada, carl, other, eve] = app.users(["Ada", "Carl", "Other", "Eve"]);
    let camp = ada.creates_project("Camp");
    let original = ada.adds(&carl, &camp, COORDINATOR);
    ada.invites(&other, &camp, ADMIN, json!({}));
    ada.does_to("blockProfile", &ada.adds(&other, &camp, COORDINATOR));
    other.does_to(
        "acceptInvitation",
        &ada.does("inviteDeputy", json!({"profileId": original, "userId": other.id})).id(),
    );
    app.root
        .does("createAccessProfile", json!({"name": "Staff", "projectIds": [camp], "userIds": [other.id]}));
    let path = format!("/projects/{camp}/profiles.csv");
    assert_eq!(
        [&*carl, &*app.root, &*eve, &app.anonymous].map(|who| who.fetch(&path).status),
        [403, 403, 404, 401]
    );
    app.root.does("createSupportProfile", json!({"projectId": camp}));

    let file = ada.fetch(&path);
    assert_eq!(file.header("content-type"), "text/csv; charset=utf-8");
    let lines: Vec<_> = file.text.trim_start_matches('\u{feff}').lines().collect();
    assert_eq!(
        lines,
        [
            HEADER,
            "ada@acme.test,Ada,,Camp,PROJECT_ADMIN,,",
            "carl@acme.test,Carl,,Camp,PROJECT_COORDINATOR,,"
        ]
    );
    assert_eq!(ada.fetch("/projects/%ff/profiles.csv").status, 404);
}

#[test]
fn an_open_invitation_is_not_the_access_that_an_operators_row_asks_for() {
    let app = TestApp::new();
    app.root.invites(&app.user("Bob"), &app.root.creates_project("Camp"), PARTICIPANT, json!({}));
    let output =
        app.database.unchanged_by(|| import(&app.database, &[], "email,project\nbob@acme.test,Camp\n"));
    assert!(output.code == Some(1) && output.err.starts_with("line 2"), "{output:?}");
}

#[test]
fn a_download_that_fails_midway_never_passes_for_a_whole_one() {
    let app = TestApp::new();
    // With names so long that the file does not stay in memory.
    let name = "𝕏".repeat(200);
    let rows: String =
        (0..2500).map(|number| format!("user{number}@acme.test,{name},{name},{name}\n")).collect();
    let path = format!("/projects/{}/profiles.csv", app.root.creates_project(&name));
    let file = app.database.file("roster.csv", format!("email,first_name,last_name,project\n{rows}"));
    app.database.run(&["import", "--organization", "acme", &file]).ok();
    let as_nginx_asks = || {
        let (mut stream, secret) =
            (TcpStream::connect(&app.root.address).unwrap(), app.root.secret.as_ref().unwrap());
        write!(
            stream,
            "GET {path} HTTP/1.0\r\nAuthorization: Bearer {secret}\r\nAccept-Encoding: gzip\r\n\r\n"
        )
        .unwrap();
        String::from_utf8_lossy(&Vec::from_iter(
            std::io::Read::bytes(std::io::BufReader::new(stream)).flatten(),
        ))
        .into_owned()
    };
    let (whole, reply) = (app.root.fetch(&path).text, as_nginx_asks());
    assert_eq!(whole.lines().count(), 2502);
    assert!(reply.contains(&format!("content-length: {}\r\n", whole.len())) && reply.ends_with(&whole));

    // The last batch holds a row that cannot be read.
    app.database.sql(
        "UPDATE profiles SET role = 'BROKEN' WHERE id = (SELECT id FROM profiles ORDER BY id DESC LIMIT 1)",
    );
    let reply = as_nginx_asks();
    assert!(reply.starts_with("HTTP/1.0 500") && !reply.contains("@acme.test"), "{reply}");
    assert_eq!(app.root.fetch(&path).status, 0);
}

#[test]
fn a_byte_order_mark_comes_only_when_asked_for() {
    let app = TestApp::new();
    let path = format!("/projects/{}/profiles.csv", app.root.creates_project("Été"));
    let plain = export(&app.database);
    assert!(plain.starts_with("email,"));
    assert_eq!(
        app.database.run(&["export", "--organization", "acme", "--bom"]).ok(),
        format!("\u{feff}{plain}")
    );
    let download = |query: &str| {
        let request = app.root.request(reqwest::Method::GET, &format!("{path}{query}"));
        wait(async { request.send().await?.bytes().await }).unwrap().starts_with("\u{feff}email,".as_bytes())
    };
    assert_eq!(["", "?bom=false", "?bom=true"].map(download), [false, false, true]);
    assert_eq!(app.root.fetch(&format!("{path}?bom=maybe")).status, 400);
}

#[test]
fn a_staff_list_creates_users_and_completes_placeholders_and_gives_no_access() {
    let app = TestApp::new();
    let (olivia, _bob, camp) =
        (app.organization_admin("Olivia"), app.user("Bob"), app.root.creates_project("Camp"));
    app.root.does("inviteUser", json!({"projectId": camp, "email": "pia@acme.test", "role": ADMIN}));
    let file = "Name,Email,Role,Project,End date,Status\nAna Lind,ana@acme.test,Chef,Camp,,\nRenamed,bob@acme.test,,,,\n\
        Pia Roy,pia@acme.test,admin,,2090-01-01,\nGone,gone@acme.test,,,2001-01-01,\nOut,out@acme.test,,,,Suspended\n";
    let upload = |input: Value, file: &str| olivia.uploads_to("importUsers", input, file).value();
    let counts = |report: &Value| ["created", "unchanged"].map(|field| report[field].text());

    assert_eq!(counts(&app.database.unchanged_by(|| upload(json!({"dryRun": true}), file))), ["2", "1"]);
    let refused = app.database.unchanged_by(|| upload(json!({}), &format!("{file}No,nobody,,,,\n")));
    assert_eq!(
        (counts(&refused), refused["problems"].each("line")),
        (["0", "0"].map(String::from), vec!["7".to_owned()])
    );
    let profiles = app.database.count("profiles");
    let report = upload(json!({}), file);
    assert_eq!(counts(&report), ["2", "1"]);
    assert_eq!(
        report["columns"].each("field"),
        ["FULL_NAME", "EMAIL", "IGNORE", "IGNORE", "ACCESS_END", "STATUS"]
    );
    assert_eq!(report["warnings"].each("line"), ["1", "4", "5", "6"]);
    let users = olivia.get("users(orderBy: EMAIL) { nodes { firstName } }", &[]);
    assert_eq!(users.each("firstName"), ["Ana", "Bob", "Olivia", "Pia", "null"]);
    assert_eq!(
        ["profiles", "users WHERE is_placeholder", "audit_events WHERE action = 'importUsers'"]
            .map(|rows| app.database.count(rows)),
        [profiles, 0, 2]
    );
    assert_eq!(counts(&app.database.unchanged_by(|| upload(json!({}), file))), ["0", "3"]);

    let output = import(&app.database, &[], "email,project\ncy@acme.test,\ndi@acme.test,Camp\n");
    assert!(output.err.starts_with("line 2, column project: warning: "), "{output:?}");
    assert_eq!(output.ok(), "Imported: 1 created, 0 unchanged. New users: 2. New projects: 0.");
}
