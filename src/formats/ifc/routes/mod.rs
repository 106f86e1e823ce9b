use super::Model;
use super::places::Places;
use crate::formats::importer::Importer;
use crate::geometry::Progress;
pub fn read(_: &Model, _: &mut Places, _: &mut Importer, _: Progress) {}
