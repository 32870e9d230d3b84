//! Files as people really save them.

use crate::support::*;

const CLEAN: &str = "email,first_name,last_name,role,access_start,access_end\n\
    elodie@acme.test,Élodie,Müller,coordinator,2071-03-25,2071-04-03\n\
    bob@acme.test,Bob,,participant,2071-07-01 09:30,\n";

/// In Paris, where summer time begins between Élodie's two dates.
fn project() -> (TestApp, Value) {
    let app = TestApp::new();
    let acme = app.root.get("organization { id }", &[]).id();
    app.root.does("updateOrganization", json!({"id": acme, "timeZone": "Europe/Paris"}));
    let input = json!({"projectId": app.root.creates_project("Camp")});
    (app, input)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_rows_of_the_clean_file() {
    let dates = |start, end| CLEAN.replace("2071-03-25", start).replace("2071-04-03", end).into_bytes();
    let variants: Vec<Vec<u8>> = vec![
        CLEAN.into(),
        format!("\u{feff}{CLEAN}").into(),
        utf16(&format!("\u{feff}{}", CLEAN.replace(',', "\t")), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&CLEAN.replace(',', ";")).0.into(),
        format!("sep=|\r\n{}", CLEAN.replace(',', "|")).into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace("access_start,access_end", "startsAt,expiresAt").into(),
        format!("Staff list, summer\n\n,,,\n{}", CLEAN.replace('\n', "\n,,,,,\n\n")).into(),
        CLEAN.replace('\n', ",notes\n").into(),
        CLEAN.replace(',', " ,\u{a0}").into(),
        CLEAN
            .replace("email,first_name,last_name,role", "E-mail,First Name,LAST-NAME,Rôle")
            .replace("coordinator", "Project Coordinator")
            .into(),
        dates("25/03/2071", "03/04/2071"),
        dates("3/25/2071", "4/3/2071"),
        dates("25.03.2071", "3.4.2071"),
        dates("2071/03/25", "2071-04-03T22:00:00Z"),
        dates("25 March 2071", "\"Apr 3, 2071\""),
    ];
    let (app, _) = project();
    let expected = json!([
        {"user": {"firstName": "Bob", "lastName": null}, "role": PARTICIPANT, "accessStart": "2071-07-01T07:30:00Z", "accessEnd": null},
        {"user": {"firstName": "Élodie", "lastName": "Müller"}, "role": COORDINATOR, "accessStart": "2071-03-24T23:00:00Z", "accessEnd": "2071-04-03T22:00:00Z"},
    ]);
    for file in variants {
        let (camp, shown) = (app.root.creates_project("Camp"), String::from_utf8_lossy(&file).into_owned());
        assert_eq!(
            app.root.uploads(json!({"projectId": camp}), file).value()["problems"],
            json!([]),
            "{shown}"
        );
        let list = |fields| {
            app.root.read(
                "Project",
                &camp,
                &format!("profiles(filter: {{invitationStatuses: [INVITED]}}) {{ nodes {{ {fields} }} }}"),
            )
        };
        assert_eq!(
            list("user { firstName lastName } role accessStart accessEnd")["profiles"]["nodes"],
            expected,
            "{shown}"
        );
        for user in list("user { id }")["profiles"].each("user/id") {
            app.root.does_to("deleteUser", &user);
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_with_certainty_names_the_cause_and_the_line() {
    let (app, input) = project();
    let cases: &[(&[u8], u32, &str)] = &[
        (b"email,membershipEnds\na@acme.test,\n", 1, "access_end"),
        (b"email,Date de fin\na@acme.test,\nb@acme.test,03/04/2071\n", 3, "access_end"),
        (b"a@acme.test,admin\nemail,role\nz@acme.test,admin\n", 1, "above the header"),
        (b"email,notes\na@acme.test,\"6 ft\nb@acme.test\n", 2, "quot"),
        (b"email,access_end\na@acme.test,2071-04-03 09:00-17:00\n", 2, "not a date"),
        (b"email,access_end\na@acme.test,2071-04-03+02:00\n", 2, "not a date"),
        (b"email,access_end\na@acme.test,April 3-30\n", 2, "year"),
        (b"", 1, "empty"),
        (b"PK\x03\x04\x14\0\x06\0", 1, "CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 1, "CSV"),
        (b"name,role\nAda,admin\n", 1, "email"),
        (b"email,role,e-mail\na@acme.test,,b@acme.test\n", 1, "email"),
        (b"email,first_name\na@acme.test,\"Ada\nb@acme.test,Bob\n", 2, "quot"),
        (b"email,access_end\n\na@acme.test,03/04/2071\n", 3, "dateOrder"),
        (b"email,access_end\na@acme.test,2071-02-30\n", 2, "2071-02-30"),
        (b"email,access_end\na@acme.test,2071-03-29 02:30\n", 2, "offset"),
    ];
    for &(file, line, word) in cases {
        let report = app.database.unchanged_by(|| app.root.uploads(input.clone(), file).value());
        let problem = &report["problems"][0];
        assert!(
            problem["line"] == line && problem["message"].text().contains(word),
            "{} {report}",
            String::from_utf8_lossy(file)
        );
    }
    let mixed = "email,access_end\na@acme.test,25/03/2071\nb@acme.test,03/25/2071\nc@acme.test,03/04/2071\n";
    assert_eq!(app.root.uploads(input, mixed).value()["problems"].each("line"), ["4"]);
}

#[test]
fn date_order_settles_what_the_file_does_not() {
    let (app, _) = project();
    for (order, end) in [("DAY_FIRST", "2071-04-03T22:00:00Z"), ("MONTH_FIRST", "2071-03-04T23:00:00Z")] {
        let camp = app.root.creates_project("Camp");
        app.root
            .uploads(
                json!({"projectId": camp, "dateOrder": order}),
                "email,access_end\na@acme.test,03/04/2071\n",
            )
            .value();
        assert_eq!(
            app.root.read("Project", &camp, "profiles(first: 1) { nodes { accessEnd } }")["profiles"]
                .each("accessEnd"),
            [end]
        );
    }
}
