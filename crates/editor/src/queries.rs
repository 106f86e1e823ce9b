//! Answers the requests that leave the project as it is.

use crate::downloads::{download, share_link, table_workbook};
use crate::project::{Content, Shown};
use edit::with_listed_distances;
use formats::Document;
use geometry::Geometry;
use model::*;
use protocol::{Answer, Query, Variant};
use std::sync::Arc;
use view::measures::Fit;
use view::setup::{FloorPlan, Review};
use view::{Cells, DateSource, Outline, Plan, outline_and_plan};

pub fn answer(content: &Content, shown: &Shown, query: Query) -> Answer {
    let Document { project, geometry, .. } = &content.document;
    match query {
        Query::Export(what) => download(content, shown, what).map_or_else(Answer::NotExported, Answer::Download),
        Query::Workbook(rows) => {
            table_workbook(content, shown, &rows).map_or_else(Answer::NotExported, Answer::Download)
        }
        Query::Findings(question) if !question.suits(project) => Answer::None,
        Query::Findings(question) => Answer::Findings(question.answer(project, geometry).map(Box::new)),
        Query::Fit(wish) => Answer::Fit(Fit::new(project, &wish)),
        Query::Review => Answer::Review(Box::new(Review::new(&with_listed_distances(project), geometry))),
        Query::FloorPlan(z) => {
            Answer::FloorPlan(Box::new(FloorPlan::new(&with_listed_distances(project), geometry, z)))
        }
        Query::Cells(table) => Answer::Cells(Cells::new(project, table)),
        Query::Variant(variant) => Answer::Variant(
            variant_outline_and_plan(content, shown, &variant).map(Box::new),
            content.staleness(&variant),
        ),
        Query::Share(view_state) => Answer::Shared(share_link(content, shown, view_state)),
    }
}

fn variant_outline_and_plan(content: &Content, shown: &Shown, variant: &Variant) -> Result<(Outline, Plan), Faults> {
    let Document { project, geometry, .. } = &content.document;
    if *variant == Variant::Baseline {
        return outline_and_plan(project, geometry, DateSource::Baseline);
    }
    let Scenario { project, schedule, .. } = content.scenario_of(variant, shown)?;
    let mut project = Arc::unwrap_or_clone(project);
    let geometry = Geometry::anew(&mut project, geometry)?;
    outline_and_plan(&project, &geometry, schedule.as_deref().map_or(DateSource::Unlevelled, DateSource::Scheduled))
}
