//! Building models: IFC 2x3, 4 and 4.3 as STEP text. `docs/guide/ifc.md` says how one is read.

mod bodies;
mod ifc_model;
mod places;
mod plan;
mod relations;
mod routes;
mod schedule;
mod spaces;
mod step;
mod storeys;

use bodies::Bodies;
use formats::importer::Importer;
use formats::{Choices, Reading, Survey, ifc_header, text};
use geometry::Progress;
use ifc_lite_core::IfcType::IfcProject;
use ifc_model::Model;
use model::*;
use relations::Relations;
use std::ops::Range;
use step::File;

pub fn read(bytes: &[u8], choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let decoded = text::decode(bytes, choices.encoding.as_deref())?;
    let schema = ifc_header::schema(&decoded.text)?;
    let mut into = Importer::default();
    let file = File::index(&decoded.text, schema, &mut into.notes, &mut stage(progress, 0..30))?;
    let bodies = Bodies::new(&file, file.length_unit(&mut into.notes));
    let model = Model { file: &file, relations: Relations::read(&file), bodies };
    into.project.name = file.all(IfcProject).next().and_then(|project| project.text(2).or(project.text(5)));
    let mut places = places::read(&model, &mut into, &mut stage(progress, 30..55))?;
    let geometry = places.try_solids(&mut into, &mut stage(progress, 55..70))?;
    routes::read(&model, &mut places, &mut into, &mut stage(progress, 70..95));
    schedule::read(&model, &places, choices, &mut into)?;
    file.finish(&mut into.notes)?;
    stage(progress, 95..100)(1, 1);
    let mut reading = into.finish(ImportFormat::Ifc, Survey::default(), None)?;
    reading.document.geometry = geometry;
    formats::record_encoding(&mut reading.document, &decoded, choices);
    Ok(reading)
}

/// Reports the steps of one stage as the given range of `percent` of the whole reading.
fn stage(progress: Progress, percent: Range<usize>) -> impl FnMut(usize, usize) {
    move |done, all| {
        let share = done as f64 / all.max(1) as f64;
        progress(percent.start * 10 + (share * (percent.len() * 10) as f64) as usize, 1000)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use formats::{Found, look_at};

    #[test]
    fn a_model_is_handed_on_unread_and_its_progress_only_rises() {
        let choices = Choices::default();
        let mut told = Vec::new();
        let found = look_at(include_bytes!("../../../tests/cases/house.ifc"), &choices, &mut |_, _| {});
        let Ok(Found::Model(model)) = found else { panic!("it is not taken for a model") };
        read(&model, &choices, &mut |done, all| told.push(100 * done / all)).unwrap();
        assert!(told.is_sorted() && told.len() > 10 && told.ends_with(&[100]), "{told:?}");
    }
}
