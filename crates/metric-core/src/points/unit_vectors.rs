//! The unit vectors that stand for places on the globe, and for directions under the cosine distance.

use crate::error::Error;
use crate::lanes::{fold, larger};

/// The unit vector of each latitude and longitude.
pub(super) fn on_sphere(coordinates: &[f64], dimension: usize) -> Result<Vec<f64>, Error> {
    if dimension != 2 {
        return Err(Error::NotLatitudeLongitude { dimension });
    }
    let mut vectors = Vec::with_capacity(coordinates.len() / 2 * 3);
    for (point, &[latitude, longitude]) in coordinates.as_chunks().0.iter().enumerate() {
        if latitude.abs() > 90.0 {
            return Err(Error::BadLatitude { point, value: latitude });
        }
        if longitude.abs() > 360.0 {
            return Err(Error::BadLongitude { point, value: longitude });
        }
        // One place must get one vector, at the poles and across the date line too.
        let longitude = match longitude {
            _ if latitude.abs() == 90.0 => 0.0,
            east if east > 180.0 => east - 360.0,
            west if west <= -180.0 => west + 360.0,
            other => other,
        };
        let (height, ring) = latitude.to_radians().sin_cos();
        let (sin, cos) = longitude.to_radians().sin_cos();
        vectors.extend([ring * cos, ring * sin, height]);
    }
    Ok(vectors)
}

/// Each vector, scaled to length 1.
pub(super) fn directions(coordinates: &[f64], dimension: usize) -> Result<Vec<f64>, Error> {
    let mut vectors = coordinates.to_vec();
    for (point, vector) in vectors.chunks_exact_mut(dimension).enumerate() {
        normalize(vector).ok_or(Error::ZeroVector { point })?;
    }
    Ok(vectors)
}

/// How a vector becomes one of length 1: it is divided by `largest`, and then multiplied by `factor`.
///
/// The division keeps the squares from underflowing, and gives all multiples of a vector one direction.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scale {
    pub largest: f64,
    pub factor: f64,
}

/// Scales a vector to length 1. `None` if it is zero.
pub(super) fn normalize(vector: &mut [f64]) -> Option<Scale> {
    let largest = fold(vector, f64::abs, larger);
    (largest > 0.0).then_some(())?;
    vector.iter_mut().for_each(|x| *x /= largest);
    let factor = fold(vector, |x| x * x, |a, b| a + b).sqrt().recip();
    vector.iter_mut().for_each(|x| *x *= factor);
    Some(Scale { largest, factor })
}
