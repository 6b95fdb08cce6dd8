//! The one place that decides: the strongest evidence wins, a close rival is named, and a tie is
//! refused.

use super::evidence::{Claim, Evidence, Strength};
use crate::error::fault;
use crate::{Dataset, Format, ReadError};

/// Picks a format, and reads the file with `read`.
pub(crate) fn read_likeliest(
    mut evidence: Vec<Evidence>,
    read: impl FnOnce(Format) -> Result<Dataset, ReadError>,
) -> Result<Dataset, ReadError> {
    evidence.sort_by_key(|each| std::cmp::Reverse(each.strength));
    let mut claims: Vec<Evidence> = Vec::new();
    for each in evidence {
        if claims.iter().all(|stronger| stronger.claim != each.claim) {
            claims.push(each);
        }
    }
    // Where nothing fits, the reader of points says best what is wrong.
    let Some((best, others)) = claims.split_first() else { return read(Format::Points) };
    if let Some(equal) = others.first().filter(|other| other.strength == best.strength) {
        return Err(fault!(
            Ambiguous,
            "this file can be read in two ways. {}. {}",
            capitalized(&offer(best)),
            capitalized(&offer(equal))
        ));
    }
    let rivals = others.iter().filter(|other| other.strength as u8 + 1 == best.strength as u8);
    let format = match &best.claim {
        Claim::Read(format) => *format,
        Claim::Refuse(advice) if best.strength == Strength::Certain => {
            return Err(fault!(Syntax, "{}; {advice}", best.reason));
        }
        Claim::Refuse(_) => {
            let error = fault!(Ambiguous, "{}", offer(best));
            return Err(others.first().map_or(error.clone(), |next| {
                error.advising(&format!("If not, {}", next.advice()))
            }));
        }
    };
    match read(format) {
        Ok(mut dataset) => {
            let notices =
                rivals.map(|rival| format!("this was read as {format}, but {}", offer(rival)));
            dataset.notices.splice(..0, notices);
            Ok(dataset)
        }
        Err(error) => Err(rivals.fold(error, |error, rival| {
            match error.to_string().contains(&rival.advice()) {
                true => error,
                false => error.advising(&capitalized(&offer(rival))),
            }
        })),
    }
}

fn offer(evidence: &Evidence) -> String {
    format!("{}; to read it so, {}", evidence.reason, evidence.advice())
}

fn capitalized(clause: &str) -> String {
    let mut chars = clause.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}
