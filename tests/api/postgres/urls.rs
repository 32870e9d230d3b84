//! What a URL says about TLS holds, and none of its values is shown.

use std::{os::unix::fs::OpenOptionsExt, process::Command};

use crate::support::*;

fn migrate(url: &str) -> Command {
    tenure(&["migrate", "--log-level", "trace", "--database-url", url])
}

fn nowhere(options: &str) -> Command {
    migrate(&format!("postgres://ada@127.0.0.1:{}/db?{options}", free_port()))
}

#[test]
fn an_unknown_option_on_tls_or_authentication_is_refused_by_name_and_others_warn() {
    let refused = [
        "sslpassword",
        "sslmod",
        "slmode",
        "SSLMODE",
        "ssl",
        "sslcrl",
        "channel_binding",
        "require_auth",
        "gssencmode",
        "passfile",
        "pasword",
        "ssl_min_protocol_version",
        "requirepeer",
        "service",
    ];
    for name in refused {
        let complaint = Output::of(&mut nowhere(&format!("{name}=hunter2"))).complaint();
        assert!(
            complaint.contains(&format!("option `{name}`")) && !complaint.contains("hunter2"),
            "{complaint}"
        );
    }
    for option in
        ["connect_timeout=hunter2", "keepalives=hunter2", "channel_binding=prefer", "gssencmode=disable"]
    {
        let (log, (name, value)) = (Output::of(&mut nowhere(option)).err, option.split_once('=').unwrap());
        assert!(log.contains(name) && !log.contains(value) && log.contains("Cannot open"), "{log}");
    }
}

#[test]
fn no_part_of_a_password_is_shown() {
    let folder = Database::sqlite();
    std::fs::File::options().create(true).append(true).mode(0o600).open(folder.path("pgpass")).unwrap();
    let passwords = folder.file("pgpass", "hunter2\n");
    for options in ["password=first&hunter2", "password=first&hunter", "sslmode=hunter2", "port=hunter2", ""]
    {
        let log = Output::of(nowhere(options).env("PGPASSFILE", &passwords)).err;
        assert!(log.contains("error: ") && !log.contains("hunter"), "{log}");
    }
}

#[test]
fn a_variable_that_cannot_be_honoured_and_a_missing_file_are_named() {
    for (variable, value) in
        [("PGSSLMODE", "verify_full"), ("PGCHANNELBINDING", "require"), ("PGSSLCRL", "x")]
    {
        assert!(Output::of(nowhere("").env(variable, value)).complaint().contains(variable));
    }
    assert!(Output::of(nowhere("").env("PGCHANNELBINDING", "prefer")).complaint().contains("Cannot open"));
    for option in ["sslrootcert", "sslcert", "sslkey"] {
        assert!(Output::of(&mut nowhere(&format!("{option}=missing"))).complaint().contains(option));
    }
}

#[test]
#[ignore = "needs PostgreSQL and OpenSSL"]
fn a_root_certificate_is_verified_against() {
    let cluster = Cluster::new();
    let certificates = "
        new='openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'
        for name in right wrong; do $new -subj /CN=$name -keyout $name.key -out $name.crt; done
        cd postgres/data
        $new -subj /CN=db -CA ../../right.crt -CAkey ../../right.key -keyout server.key -out server.crt \
          -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:localhost
        chown --reference=. server.*";
    Output::of(Command::new("sh").args(["-ec", certificates]).current_dir(cluster.folder.path())).ok();
    let [right, wrong] = ["right.crt", "wrong.crt"].map(|name| cluster.path(name).display().to_string());
    let opens = |host: &str, mode: &str, root: &str| {
        let url = format!("{}?sslmode={mode}&sslrootcert={root}", cluster.url.replace("127.0.0.1", host));
        Output::of(&mut migrate(&url)).code == Some(0)
    };
    assert!(opens("127.0.0.1", "prefer", &right) && !opens("127.0.0.1", "require", &right));

    cluster.set("ssl", "on");
    for mode in ["prefer", "require", "verify-ca", "verify-full"] {
        let outcomes = [&right, &wrong, "missing.crt", "system"].map(|root| opens("localhost", mode, root));
        assert_eq!(outcomes, [true, false, false, false], "{mode}");
        assert_eq!(opens("127.0.0.1", mode, &right), mode != "verify-full", "{mode}");
    }
    let mut required = migrate(&format!("{}?sslmode=require", cluster.url));
    Output::of(&mut required).ok();
    assert!(Output::of(required.env("PGSSLROOTCERT", &wrong)).complaint().contains("certificate"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_refusal_by_postgresql_is_passed_on_in_its_own_words() {
    let database = Database::new();
    let (server, _) = database.url.rsplit_once('/').unwrap();
    let complaint = Output::of(&mut migrate(&format!("{server}/absent"))).complaint();
    assert!(complaint.contains(r#"(database "absent" does not exist)"#), "{complaint}");
}
