//! Explains the libraries' errors about data and results to users, with marks for the points that
//! they name.

use cluster_facade::graph_msr::Error as GraphError;
use cluster_facade::metric_core::{Error as InputError, MAX_COORDINATE, MAX_DISTANCE};
use cluster_facade::{Error, VerifyError};
use cluster_io::Ids;
use cluster_io::support::point_mark;

use crate::Fault;

pub(crate) fn of_data(error: Error) -> Fault {
    match error {
        Error::Input(error) => error.into(),
        Error::Graph(GraphError::BadLength { a, b, length }) => {
            let [a, b] = [a, b].map(point_mark);
            Fault::bad_input(format!(
                "the edge between {a} and {b} has the length {length:?}; it must be a number from 0 to 1e190"
            ))
        }
        other => Fault::bad_input(other.to_string()),
    }
}

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        let distance = format!("it must be a number from 0 to {MAX_DISTANCE:e}");
        Self::bad_input(match error {
            InputError::RangeTooLong { .. } => return Self::wrong_call(error.to_string()),
            InputError::FreeCentersNotEuclidean => {
                "`--free-centers` needs points with Euclidean distances, which this input has not; leave it out, or list places for centres with `--sites`".to_owned()
            }
            InputError::ScoresMisused => {
                "`--prefer` is for radii with `-k fewest`, `--minimize largest` or `--minimize outliers`, and without `--free-centers`".to_owned()
            }
            InputError::CostOutOfRange { power } => format!(
                "with `--power {power}`, the costs are too large or too small to compute; lower it, or give the distances in another unit"
            ),
            InputError::BadDistance { a, b, value } => {
                let [a, b] = [a, b].map(point_mark);
                format!("the distance between {a} and {b} is {value:?}; {distance}")
            }
            InputError::BadSiteDistance { point, value, .. } => {
                format!("`row {}` has the distance {value:?}; {distance}", point + 1)
            }
            InputError::BadCoordinate { point, axis, value } => format!(
                "{}, `column {}` is {value:?}; it must be a number within ±{MAX_COORDINATE:e}",
                point_mark(point),
                axis + 1
            ),
            InputError::BadLatitude { point, value } => {
                format!("the latitude of {} is {value}, outside -90..90", point_mark(point))
            }
            InputError::BadLongitude { point, value } => {
                format!("the longitude of {} is {value}, outside -360..360", point_mark(point))
            }
            InputError::BadWeight { point, value } => format!("the weight of {} is {value:?}; {distance}", point_mark(point)),
            InputError::NotBinary { point, axis, value } => format!(
                "{}, `column {}` is {value}, but the Jaccard and Hamming distances take only 0 and 1; bits that are packed into bytes must be unpacked first, as by numpy.unpackbits",
                point_mark(point),
                axis + 1
            ),
            InputError::ZeroVector { point } => format!(
                "{} is the zero vector, which has no direction for the cosine distance",
                point_mark(point)
            ),
            other => other.to_string(),
        })
    }
}

pub(crate) fn verifying(error: VerifyError, site_ids: Option<&Ids>) -> Fault {
    Fault::bad_input(match error {
        VerifyError::Input(error) => return error.into(),
        VerifyError::ForbiddenSingleton { cluster, point } => {
            format!(
                "cluster {cluster} is the singleton {}, which is not allowed",
                point_mark(point)
            )
        }
        VerifyError::NotPreferred { cluster, better } => format!(
            "the centre of cluster {cluster} can be swapped for {}, which has a higher score",
            site_ids.map_or_else(
                || point_mark(better),
                |ids| format!("site {:?}", ids.get(better)).replace('`', "'")
            )
        ),
        VerifyError::WrongExtent { .. } => format!(
            "{error}; the result is wrong, or belongs to another input or to other input options"
        ),
        VerifyError::OutOfReach { cluster, point } => {
            format!("cluster {cluster} needs an infinite distance to hold {}", point_mark(point))
        }
        other => other.to_string(),
    })
}
