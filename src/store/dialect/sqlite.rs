use sea_orm::Value;
use uuid::Uuid;

use super::statements::{Check, Dialect, Question};

pub struct Sqlite;

impl Dialect for Sqlite {
    fn for_each_question(&self, columns: &str, source: &str, _: usize) -> String {
        let asked = "key + 1 number, unhex(substr(value, 1, 64)) hash, unhex(substr(value, 65)) project_id";
        format!("SELECT {columns} FROM (SELECT {asked} FROM json_each($1)) asked CROSS JOIN {source}")
    }

    fn profiles_asked_about(&self, most_rows: usize) -> String {
        format!(
            "p.rowid IN (SELECT rowid FROM profiles WHERE user_id = u.id AND project_id = asked.project_id LIMIT {most_rows})"
        )
    }

    fn questions(&self, questions: &[Question]) -> Vec<Value> {
        let in_hex = |(hash, id): &Question| {
            let halves = hash.as_chunks().0.iter().map(|half| Uuid::from_bytes(*half));
            halves.chain([*id]).map(|part| part.simple().to_string()).collect::<String>()
        };
        vec![serde_json::Value::from_iter(questions.iter().map(in_hex)).to_string().into()]
    }

    fn users_by_trigrams(&self, words: &[&String], most: usize) -> (String, Vec<Value>) {
        let phrases: Vec<_> = words.iter().map(|word| format!("\"{}\"", word.replace('"', "\"\""))).collect();
        let sql = format!(
            "SELECT user_id FROM user_search JOIN user_search_keys ON key = user_search.rowid
             WHERE user_search MATCH $1 LIMIT {most}"
        );
        (sql, vec![phrases.join(" ").into()])
    }

    fn has_search_index(&self) -> &'static str {
        "SELECT 1 FROM sqlite_master WHERE name = 'user_search'"
    }

    fn build_search_index(&self) -> Option<&'static str> {
        None
    }

    fn feed_mark(&self) -> &'static str {
        "SELECT $1, CAST(coalesce(max(position), 0) AS text), $2 FROM profile_changes"
    }

    fn feed_news(&self, columns: &str, condition: &str) -> String {
        format!(
            "WITH news AS (SELECT {columns} FROM profile_changes
               WHERE position > max(CAST($1 AS integer), $4) AND position <= CAST($2 AS integer) AND {condition})"
        )
    }

    fn feed_leftovers(&self, seconds: i64, most: usize) -> String {
        format!(
            "SELECT position FROM profile_changes WHERE written_at < unixepoch() - {seconds} LIMIT {most}"
        )
    }

    fn announce(&self) -> Option<String> {
        None
    }

    fn table_names(&self) -> &'static str {
        "SELECT name FROM sqlite_master WHERE type = 'table'"
    }

    fn refresh_statistics(&self) -> &'static str {
        "ANALYZE"
    }

    fn checks(&self) -> &'static [Check] {
        &[
            ("the file is intact", "SELECT * FROM pragma_integrity_check WHERE integrity_check <> 'ok'"),
            ("every reference has its target", "SELECT DISTINCT \"table\" FROM pragma_foreign_key_check"),
        ]
    }
}
