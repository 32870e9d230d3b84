//! The trigram index is built whenever it can be.

use crate::support::*;

const INDEX: &str = "pg_indexes WHERE indexname = 'users_search'";

#[test]
#[ignore = "needs PostgreSQL"]
fn from_an_extension_outside_the_search_path() {
    let database = Database::postgres();
    database.sql(r#"CREATE SCHEMA "Our Extensions"; CREATE EXTENSION pg_trgm SCHEMA "Our Extensions""#);
    database.init();
    assert_eq!(database.count(INDEX), 1);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn from_an_extension_that_is_installed_later() {
    let cluster = Cluster::new();
    cluster.sql("CREATE ROLE modest LOGIN; GRANT CREATE ON SCHEMA public TO modest");
    let database = Database::at(&cluster.url.replace("postgres@", "modest@"));
    let secret = database.init();
    let server = Process::serve(&database, &[]);
    let found =
        || server.client.with_secret(&secret).get(r#"users(filter: {search: "root"}) { totalCount }"#, &[]);
    assert_eq!(database.run(&["migrate"]).err, "");
    assert!(database.run(&["doctor"]).ok().contains("pg_trgm"));
    assert_eq!((cluster.count(INDEX), &found()["totalCount"]), (0, &json!(1)));

    cluster.sql("CREATE EXTENSION pg_trgm");
    let output = database.run(&["migrate"]);
    assert!(output.err.contains("Built the index"));
    assert_eq!(output.ok(), "The database is up to date.");
    assert!(!database.run(&["doctor"]).ok().contains("pg_trgm"));
    assert_eq!((cluster.count(INDEX), &found()["totalCount"]), (1, &json!(1)));
}
