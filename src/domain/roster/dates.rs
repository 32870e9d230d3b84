//! Dates and times as people spell them. What could mean two things is refused.

use chrono::{FixedOffset, NaiveDate, NaiveTime, TimeZone};
use chrono_tz::Tz;

use super::cells::quoted;
use crate::domain::{Error, Result, Timestamp, enums::DateOrder, search, time::Day};

const UNREADABLE: &str = "which is not a date that can be read. Write it as 2027-04-03 or 2027-04-03 14:30";
const AMBIGUOUS: &str = "and nothing settles whether the day or the month comes first. Write it as YYYY-MM-DD, or give `dateOrder` (--date-order on the command line)";
const SERIAL: &str =
    "which looks like a spreadsheet's day number. Format the column as dates and save it again";
const SHORT_YEAR: &str = "whose year is unclear. Write the year with four digits";
const CLOCK_CHANGE: &str = "a time that a clock change skips or repeats. Add an offset, such as +01:00";

/// In English, French, German and Spanish. A word may be any start of one, of three letters or more.
const MONTHS: [&str; 12] = [
    "january janvier januar enero",
    "february fevrier februar febrero",
    "march mars marz marzo",
    "april avril abril",
    "may mai mayo",
    "june juin juni junio",
    "july juillet juli julio",
    "august aout agosto",
    "september septembre septiembre",
    "october octobre oktober octubre",
    "november novembre noviembre",
    "december decembre dezember diciembre",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 8] = ["st", "nd", "rd", "th", "er", "of", "de", "at"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Start,
    End,
}

type Parsed<T> = Result<T, &'static str>;

/// A bare date is its day's beginning as a start, and includes the whole day as an end.
pub fn read(cell: &str, side: Side, zone: Tz, order: Option<DateOrder>) -> Result<Timestamp> {
    let parsed = Timestamp::parse(cell).or_else(|_| instant(&search::fold(cell), side, zone, order));
    parsed.map_err(|cause| Error::bad_input("cell", format!("is {}, {cause}", quoted(cell))))
}

/// The order that a date gives away, as 25/12/2027 does.
pub fn order_shown(cell: &str) -> Option<DateOrder> {
    let folded = search::fold(cell);
    let date = split(&folded).0;
    match (day(date, Some(DateOrder::DayFirst)), day(date, Some(DateOrder::MonthFirst))) {
        (Ok(_), Err(_)) => Some(DateOrder::DayFirst),
        (Err(_), Ok(_)) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

pub fn unanimous(mut orders: impl Iterator<Item = DateOrder>) -> Option<DateOrder> {
    orders.next().filter(|first| orders.all(|order| order == *first))
}

fn instant(text: &str, side: Side, zone: Tz, order: Option<DateOrder>) -> Parsed<Timestamp> {
    let (date, time) = split(text);
    // In 2027-04-03+02:00, what follows the sign is no time of day.
    if date.ends_with(['+', '-']) {
        return Err(UNREADABLE);
    }
    let date = day(date, order)?;
    let instant = if time.is_empty() {
        if side == Side::Start { Day(date).start(zone) } else { Day(date).end(zone) }.to_utc()
    } else {
        match time_of_day(time).ok_or(UNREADABLE)? {
            (time, Some(offset)) => {
                offset.from_local_datetime(&date.and_time(time)).single().ok_or(UNREADABLE)?.to_utc()
            }
            (time, None) => {
                zone.from_local_datetime(&date.and_time(time)).single().ok_or(CLOCK_CHANGE)?.to_utc()
            }
        }
    };
    Timestamp::within_range(instant)
        .ok_or("which is outside the years 1 to 9999. Leave the cell empty for no limit")
}

/// The time begins with the digits before the first colon.
fn split(text: &str) -> (&str, &str) {
    let Some((head, _)) = text.split_once(':') else { return (text, "") };
    let (date, time) = text.split_at(head.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let before_t = date.strip_suffix('t').filter(|date| date.ends_with(|c: char| c.is_ascii_digit()));
    (before_t.unwrap_or(date), time)
}

fn time_of_day(text: &str) -> Option<(NaiveTime, Option<FixedOffset>)> {
    let text = text.replace("a.m.", "am").replace("p.m.", "pm").replace(' ', "");
    let (clock, zone) = text.split_at(text.find(['+', '-', 'z', 'u', 'g']).unwrap_or(text.len()));
    let formats = ["%H:%M", "%H:%M:%S%.f", "%I:%M%p", "%I:%M:%S%.f%p"];
    let time = formats.iter().find_map(|format| NaiveTime::parse_from_str(clock, format).ok())?;
    let offset = match zone.trim_start_matches("utc").trim_start_matches("gmt") {
        "" if zone.is_empty() => None,
        "" | "z" => FixedOffset::east_opt(0),
        hours if hours.len() == 3 => Some(format!("{hours}00").parse().ok()?),
        offset if offset.len() <= 6 => Some(offset.parse().ok()?),
        _ => return None,
    };
    // No place is further off, so 09:00-17:00 is a span of hours.
    let is_on_earth = |offset: FixedOffset| (-12 * 3600..=14 * 3600).contains(&offset.local_minus_utc());
    offset.is_none_or(is_on_earth).then_some((time, offset))
}

fn month_named(word: &str) -> Option<u32> {
    let mut months = MONTHS.iter().zip(1..).filter(|(names, _)| is_start_of_one(word, names));
    months.next().filter(|_| months.next().is_none()).map(|(_, month)| month)
}

fn is_start_of_one(word: &str, names: &str) -> bool {
    word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

fn year(digits: &str) -> Parsed<i32> {
    match (digits.len(), digits.parse()) {
        (4, Ok(year)) => Ok(year),
        (2, Ok(year @ 0..70)) => Ok(2000 + year),
        (2, _) => Err(SHORT_YEAR),
        _ => Err(UNREADABLE),
    }
}

fn day(text: &str, order: Option<DateOrder>) -> Parsed<NaiveDate> {
    let runs = |belongs: fn(char) -> bool| text.split(move |c| !belongs(c)).filter(|run| !run.is_empty());
    let numbers: Vec<_> = runs(|c| c.is_ascii_digit()).collect();
    let words: Vec<_> = runs(char::is_alphabetic)
        .filter(|word| !FILLERS.contains(word) && !is_start_of_one(word, WEEKDAYS))
        .collect();
    let number = |digits: &str| digits.parse::<u32>().map_err(|_| UNREADABLE);
    let date =
        |y: &str, month: u32, d: &str| NaiveDate::from_ymd_opt(year(y)?, month, number(d)?).ok_or(UNREADABLE);
    match (words.as_slice(), numbers.as_slice()) {
        ([month], [y, d]) if y.len() == 4 => date(y, month_named(month).ok_or(UNREADABLE)?, d),
        // April 3-30 is a span of days.
        ([_], [d, y])
            if y.len() == 2 && text.replace(' ', "").replace('–', "-").contains(&format!("{d}-{y}")) =>
        {
            Err(SHORT_YEAR)
        }
        ([month], [d, y]) => date(y, month_named(month).ok_or(UNREADABLE)?, d),
        ([] | ["年", "月", "日"], [y, m, d]) if y.len() == 4 => date(y, number(m)?, d),
        ([], [all]) if all.len() == 8 && (all.starts_with("19") || all.starts_with("20")) => {
            date(&all[..4], number(&all[4..6])?, &all[6..])
        }
        ([], [serial] | [serial, _]) if serial.len() == 5 => Err(SERIAL),
        // With hyphens, the first pair of digits could as well be the year.
        ([], [_, _, y]) if y.len() == 2 && text.contains('-') => Err(SHORT_YEAR),
        ([], [a, b, y]) => match (order, date(y, number(b)?, a), date(y, number(a)?, b)) {
            (Some(DateOrder::DayFirst), date, _) | (Some(DateOrder::MonthFirst), _, date) => date,
            (None, Ok(one), Ok(other)) if one != other => Err(AMBIGUOUS),
            (None, one, other) => one.or(other),
        },
        _ => Err(UNREADABLE),
    }
}
