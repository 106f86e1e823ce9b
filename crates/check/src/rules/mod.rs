//! The rules of `docs/developers/method.md`. Each file has a `check` that adds what it finds to a list of breaches.

pub mod capacity;
mod change;
mod derived_dates;
mod figures;
mod links;
mod moves;
pub mod space;
mod tasks;

use crate::breach::Breach;
use crate::terms::Terms;
use geometry::Geometry;
use model::*;

/// The figures come last, since only a schedule that breaks no other rule can refute a lower bound.
pub fn check_all(
    project: &Project,
    terms: &Terms,
    geometry: &Geometry,
    schedule: &Schedule,
) -> Result<Vec<Breach>, Fault> {
    let fixed_overloads = capacity::FixedOverloads::new(terms, schedule);
    let mut found = Vec::new();
    tasks::check(terms, schedule, &mut found);
    links::check(terms, schedule, &mut found)?;
    capacity::check(terms, schedule, &fixed_overloads, &mut found);
    space::check(terms, schedule, geometry, project.congestion, &fixed_overloads, &mut found)?;
    moves::check(terms, schedule, &mut found);
    derived_dates::check(terms, schedule, &mut found);
    figures::check(terms, schedule, &mut found);
    Ok(found)
}
