//! The active user behind a proof, with one project and their profiles there, in a single statement.

use macro_rules_attribute::macro_rules_derive;
use sea_orm::QueryResult;
use uuid::Uuid;

use super::{
    db::{Cells, Db, SharedTrips, by_position},
    dialect::{self, Question},
    entities::{Project, row::Row},
    profiles::holdings,
};
use crate::domain::{
    Result, Timestamp,
    caller::{Caller, Proof},
    enums::{GlobalRole, TokenPurpose},
    standing::Holding,
};

/// Callers share the statement, so what one of them adds to it is bounded. The rest is loaded apart.
const MOST_HOLDINGS: usize = 16;
const LONGEST_DESCRIPTION_BYTES: usize = 1024;

pub struct Identified {
    pub caller: Caller,
    pub project: Option<Project>,
    /// None if there are too many.
    pub holdings: Option<Vec<Holding>>,
}

/// Each row has the number of the question that it answers, then this, the project and a profile.
#[macro_rules_derive(by_position!)]
struct Who {
    user_id: Uuid,
    organization_id: Uuid,
    role: GlobalRole,
    token: Option<(Uuid, TokenPurpose)>,
    expires_at: Option<Timestamp>,
    pinned: Option<Uuid>,
}

/// A statement's columns, and all that follows its FROM.
fn parts(
    number: &str,
    token: &str,
    source: &str,
    (project_id, profiles): (&str, &str),
    condition: &str,
) -> (String, String) {
    let columns = format!(
        "{number}, u.id, u.organization_id, u.role, {token}, {}, {}",
        Project::column_list(),
        holdings::columns(true)
    );
    let source = format!(
        "{source} LEFT JOIN projects ON projects.id = {project_id}
           AND coalesce(octet_length(projects.description), 0) <= {LONGEST_DESCRIPTION_BYTES}
         LEFT JOIN profiles p ON {profiles} {}
         WHERE {condition} AND u.state = 'ACTIVE'",
        holdings::JOIN_ORIGINAL,
    );
    (columns, source)
}

pub struct Callers {
    by_secrets: String,
    by_user: String,
    trips: SharedTrips<Question, Vec<QueryResult>>,
}

impl Callers {
    pub fn new(db: &Db) -> Self {
        let (dialect, rows) = (dialect::of(db), MOST_HOLDINGS + 1);
        let (columns, source) = parts(
            "asked.number",
            "t.id, t.purpose, t.expires_at, t.profile_id",
            "tokens t JOIN users u ON u.id = t.user_id",
            ("asked.project_id", &dialect.profiles_asked_about(rows)),
            "t.secret_hash = asked.hash",
        );
        let by_secrets = dialect.for_each_question(&columns, &source, rows);
        let (columns, source) = parts(
            "1",
            "NULL, NULL, NULL, NULL",
            "users u",
            ("$2", "p.user_id = u.id AND p.project_id = $2"),
            "u.id = $1",
        );
        Self {
            by_secrets,
            by_user: format!("SELECT {columns} FROM {source} LIMIT {rows}"),
            trips: SharedTrips::default(),
        }
    }

    /// Each question's rows.
    async fn answer(&self, db: &Db, questions: Vec<Question>) -> Result<Vec<Vec<QueryResult>>> {
        let rows = db.run(db.engine().sql(&self.by_secrets, dialect::of(db).questions(&questions))).await?;
        let mut answers = Vec::from_iter(questions.iter().map(|_| Vec::new()));
        for row in rows {
            answers[Cells::of(&row).take::<i64>()? as usize - 1].push(row);
        }
        Ok(answers)
    }

    /// Expiry is left to the caller, who has the clock.
    pub async fn identify(
        &self,
        db: &Db,
        proof: Proof,
        project_id: Option<Uuid>,
    ) -> Result<Option<Identified>> {
        let (db, project_id) = (&db.on_its_own(), project_id.unwrap_or_default());
        let rows = match proof {
            Proof::Vouched { user_id, .. } => {
                db.run(db.engine().sql(&self.by_user, [user_id.into(), project_id.into()])).await?
            }
            Proof::SecretHash(hash) if db.is_in_transaction() => {
                self.answer(db, vec![(hash, project_id)]).await?.remove(0)
            }
            Proof::SecretHash(hash) => self.trips.ask((hash, project_id), |all| self.answer(db, all)).await?,
        };
        let Some(first) = rows.first() else { return Ok(None) };
        let (who, project): (Who, _) = Cells::of(first).after::<i64>().take()?;
        let Who { user_id, organization_id, role, token, mut expires_at, pinned } = who;
        if let Proof::Vouched { until, .. } = proof {
            expires_at = Some(until);
        }
        let holding =
            |row| Cells::of(row).after::<(i64, (Who, Project))>().take::<Option<Holding>>().transpose();
        Ok(Some(Identified {
            caller: Caller { user_id, organization_id, role, proof, token, expires_at, pinned, named: None },
            project,
            holdings: (rows.len() <= MOST_HOLDINGS)
                .then(|| rows.iter().filter_map(holding).collect())
                .transpose()?,
        }))
    }
}
