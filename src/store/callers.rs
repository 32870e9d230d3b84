//! The active user behind a proof, with one project and their profiles there, in a single statement.

use std::sync::LazyLock;

use sea_orm::{QueryResult, Value, sea_query::ArrayType};
use uuid::Uuid;

use super::{
    Db,
    cells::{Cells, Positional},
    db::id_list,
    entities::Project,
    profiles::holdings,
};
use crate::domain::{
    Result,
    caller::{Caller, Proof},
    standing::Holding,
};

pub struct Identified {
    pub caller: Caller,
    pub project: Option<Project>,
    pub holdings: Vec<Holding>,
}

/// A secret's hash and a project's id.
pub(super) type Question = ([u8; 32], Uuid);

/// Where the project's columns begin, and then the profile's.
const PROJECT_AT: usize = 8;
static HOLDING_AT: LazyLock<usize> = LazyLock::new(|| PROJECT_AT + Project::column_list().split(',').count());

/// The first column is the number of the question that a row answers.
fn statement(number: &str, token: &str, source: &str, project_id: &str, condition: &str) -> String {
    format!(
        "SELECT {number}, u.id, u.organization_id, u.role, {token}, {}, {} FROM {source}
         LEFT JOIN projects ON projects.id = {project_id}
         LEFT JOIN profiles p ON p.user_id = u.id AND p.project_id = {project_id} {}
         WHERE {condition} AND u.state = 'ACTIVE'",
        Project::column_list(),
        holdings::COLUMNS,
        holdings::JOIN_ORIGINAL,
    )
}

fn by_secret(asked: &str) -> String {
    let (token, source) = (
        "t.id, t.purpose, t.expires_at, t.profile_id",
        format!("{asked} tokens t JOIN users u ON u.id = t.user_id"),
    );
    statement("asked.number", token, &source, "asked.project_id", "t.secret_hash = asked.hash")
}

/// OFFSET keeps the planner to one index lookup for each question, whatever the tables' sizes.
static BY_SECRETS_ON_POSTGRES: LazyLock<String> = LazyLock::new(|| {
    let asked = "unnest($1::bytea[], $2::uuid[]) WITH ORDINALITY asked (hash, project_id, number)";
    format!("SELECT found.* FROM {asked}, LATERAL ({} OFFSET 0) found", by_secret(""))
});

static BY_SECRETS_ON_SQLITE: LazyLock<String> = LazyLock::new(|| {
    let columns = "key + 1 number, unhex(substr(value, 1, 64)) hash, unhex(substr(value, 65)) project_id";
    by_secret(&format!("(SELECT {columns} FROM json_each($1)) asked CROSS JOIN"))
});

static BY_USER: LazyLock<String> =
    LazyLock::new(|| statement("1", "NULL, NULL, NULL, NULL", "users u", "$2", "u.id = $1"));

/// Each question's rows.
async fn by_secrets(db: &Db, questions: Vec<Question>) -> Result<Vec<Vec<QueryResult>>> {
    let rows = if db.is_postgres() {
        let (hashes, ids): (Vec<_>, Vec<_>) =
            questions.iter().map(|(hash, id)| (Value::from(&hash[..]), *id)).unzip();
        db.query(
            &BY_SECRETS_ON_POSTGRES,
            [Value::Array(ArrayType::Bytes, Some(Box::new(hashes))), id_list(&ids)],
        )
        .await?
    } else {
        let in_hex = |(hash, id): &Question| {
            let halves = hash.as_chunks().0.iter().map(|half| Uuid::from_bytes(*half));
            halves.chain([*id]).map(|part| part.simple().to_string()).collect::<String>()
        };
        let questions = serde_json::Value::from_iter(questions.iter().map(in_hex));
        db.query(&BY_SECRETS_ON_SQLITE, [questions.to_string().into()]).await?
    };
    let mut answers = Vec::from_iter(questions.iter().map(|_| Vec::new()));
    for row in rows {
        answers[Cells::of(&row).peek::<i64>()? as usize - 1].push(row);
    }
    Ok(answers)
}

/// Expiry is left to the caller, who has the clock.
pub async fn identify(db: &Db, proof: Proof, project_id: Option<Uuid>) -> Result<Option<Identified>> {
    let project_id = project_id.unwrap_or_default();
    let rows = match proof {
        Proof::Vouched { user_id, .. } => db.query(&BY_USER, [user_id.into(), project_id.into()]).await?,
        Proof::SecretHash(hash) if db.transaction.is_some() => {
            by_secrets(db, vec![(hash, project_id)]).await?.remove(0)
        }
        Proof::SecretHash(hash) => {
            db.shared.callers.ask((hash, project_id), |all| by_secrets(db, all)).await?
        }
    };
    let Some(first) = rows.first() else { return Ok(None) };
    let mut cells = Cells::from(first, PROJECT_AT);
    let project = cells.peek::<Option<Uuid>>()?.map(|_| Project::from_cells(&mut cells)).transpose()?;
    let holdings = rows.iter().filter_map(|row| holdings::read(Cells::from(row, *HOLDING_AT)).transpose());
    Ok(Some(Identified {
        caller: read_caller(first, proof)?,
        project,
        holdings: holdings.collect::<Result<_>>()?,
    }))
}

fn read_caller(row: &QueryResult, proof: Proof) -> Result<Caller> {
    let mut cells = Cells::from(row, 1);
    let (user_id, organization_id, role) = (cells.take()?, cells.take()?, cells.choice()?);
    let (token, expires_at, pinned) = match proof {
        Proof::SecretHash(_) => {
            (Some((cells.take()?, cells.choice()?)), cells.optional_time()?, cells.take()?)
        }
        Proof::Vouched { until, .. } => (None, Some(until), None),
    };
    Ok(Caller { user_id, organization_id, role, proof, token, expires_at, pinned, named: None })
}
