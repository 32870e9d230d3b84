//! The roster's columns, and the headings that mean them.

use super::cells;
use crate::domain::search;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Email,
    FirstName,
    LastName,
    Project,
    Role,
    Start,
    End,
}

impl Column {
    pub const ALL: [Self; 7] =
        [Self::Email, Self::FirstName, Self::LastName, Self::Project, Self::Role, Self::Start, Self::End];

    pub fn name(self) -> &'static str {
        ["email", "first_name", "last_name", "project", "role", "access_start", "access_end"][self as usize]
    }

    /// The first is the column's own name.
    fn spellings(self) -> impl Iterator<Item = &'static str> {
        let spellings = match self {
            Self::Email => "email emailaddress mail useremail",
            Self::FirstName => "firstname givenname forename first",
            Self::LastName => "lastname surname familyname last",
            Self::Project => "project projectname",
            Self::Role => "role projectrole userrole",
            Self::Start => {
                "accessstart accessstartdate accessfrom start startdate starts startsat startson \
                from fromdate datefrom validfrom"
            }
            Self::End => {
                "accessend accessenddate accessuntil accessto end enddate ends endsat endson until till to todate \
                dateto validuntil validto validthrough validthru expires expiresat expireson expiry expirydate \
                expiration expirationdate"
            }
        };
        spellings.split(' ')
    }

    pub(super) fn own_spelling(self) -> &'static str {
        self.spellings().next().unwrap_or_default()
    }

    /// Ignoring a misspelt `access_end` would give access for ever.
    pub(super) fn resembles(self, heading: &str) -> bool {
        let telltales: &[&str] = match self {
            Self::Role => &["role", "roles"],
            Self::Start => &["start", "starts", "starting", "begin", "begins"],
            Self::End => &["end", "ends", "ending", "until", "expires", "expiry", "expiration"],
            _ => &[],
        };
        let slips = if self.own_spelling().len() > 7 { 2 } else { 0 };
        // Once as it stands, and once with camelCase taken apart.
        let apart: String =
            heading.chars().flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain([c])).collect();
        search::fold(&format!("{heading} {apart}"))
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| telltales.contains(&word))
            || strsim::damerau_levenshtein(&cells::loosely(heading), self.own_spelling()) <= slips
    }

    pub(super) fn is_headed(self, heading: &str) -> bool {
        let heading = cells::loosely(heading);
        self.spellings().any(|spelling| spelling == heading)
    }
}
